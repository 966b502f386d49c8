/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_OWNERSHIP_H
#define OLEDCTL_OWNERSHIP_H

#include "setup/boot/boot.h"

#define BY_INSTALL "# Written by oledctl overlay --install; --uninstall removes it.\n"

void plan_backup(const char *path);
void plan_dropping_backups(const struct boot *boot, const char *name);
bool line_is_ours(const struct boot *boot, const char *name);
void plan_noting_owners_line(const struct boot *boot, const char *name);
void plan_forgetting_owners_line(const struct boot *boot, const char *name);
void plan_adding_file(const char *path, const char *text, const char *effect);
void plan_removing_file(const char *path, const char *text);
void plan_owning_copies(const struct boot *boot, const char *name, const GString *blob);
void plan_removing_copies(const struct boot *boot, const char *name, const GString *blob);

#endif
