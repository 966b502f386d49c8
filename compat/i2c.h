/* SPDX-License-Identifier: GPL-2.0-only */
/* <linux/i2c.h> as the newest kernel has it. */

#ifndef COMPAT_I2C_H
#define COMPAT_I2C_H

#include <linux/i2c.h>
#include <linux/property.h>

#include "detected.h"

#ifdef HAVE_I2C_PROBE_WITHOUT_ID
#define compat_i2c_probe probe
#else
#define compat_i2c_probe probe_new
#endif

#ifndef HAVE_I2C_GET_MATCH_DATA
static inline const void *i2c_get_match_data(const struct i2c_client *client)
{
	const struct i2c_device_id *ids = to_i2c_driver(client->dev.driver)->id_table;
	const struct i2c_device_id *id = i2c_match_id(ids, client);

	return device_get_match_data(&client->dev) ?: id ? (const void *)id->driver_data : NULL;
}
#endif

#endif
