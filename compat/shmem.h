/* SPDX-License-Identifier: GPL-2.0-only */
/* A way round a fault in the fbdev emulation of some kernels. */

#ifndef COMPAT_SHMEM_H
#define COMPAT_SHMEM_H

#include <linux/fs.h>
#include <linux/mm.h>

#include <drm/drm_gem_shmem_helper.h>

/*
 * Where fbdev emulation maps shmem pages to user space, as in 6.12, deferred I/O
 * overwrites their page-cache mapping and never puts it back. Freeing the buffer
 * then searches for them without end. No header tells of this, so look at the
 * pages themselves, while the caller still has them pinned.
 */
static inline void compat_shmem_reclaim_pages(struct drm_gem_object *object)
{
	struct page **pages = to_drm_gem_shmem_obj(object)->pages;
	size_t i;

	for (i = 0; pages && i < object->size >> PAGE_SHIFT; i++) {
		struct folio *folio = page_folio(pages[i]);

		if (folio->mapping != object->filp->f_mapping)
			folio->mapping = object->filp->f_mapping;
	}
}

#endif
