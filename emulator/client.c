// SPDX-License-Identifier: GPL-2.0-only
/* The device that a driver binds to, made from a software node instead of a devicetree. */

#include <linux/gpio/machine.h>
#include <linux/i2c.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "emu.h"

#define EMU_MAX_VALUES	8
#define EMU_MAX_LOOKUPS	24

struct emu_client {
	struct emu_object object;
	struct fwnode_handle *node;
	/* Some kernels name an SPI device after its software node, hence the alias. */
	struct gpiod_lookup_table *lookups, *alias_lookups;
	char device_name[64], alias[64];
	char functions[EMU_MAX_LOOKUPS][EMU_NAME_LEN];
	unsigned int lookup_count;
	void (*unregister)(struct device *dev);

	/* Valid only during creation, as their strings point into the command's text. */
	struct property_entry properties[EMU_MAX_WORDS + 1];
	unsigned int property_count;
	union {
		u32 cells[EMU_MAX_VALUES];
		u8 bytes[EMU_MAX_VALUES];
		const char *strings[EMU_MAX_VALUES];
	} values[EMU_MAX_WORDS];
};

static unsigned int emu_parse_list(struct emu_args *args, const char *name, char *list,
				   u32 *values, u32 max)
{
	unsigned int count = 0;

	do {
		const char *text = strsep(&list, ",") ?: "";

		if (kstrtou32(text, 0, &values[count]) || values[count] > max)
			emu_reject(args, "%s has \"%s\", not a number up to %u", name, text, max);
	} while (++count < EMU_MAX_VALUES && list);

	if (list)
		emu_reject(args, "%s has more than %d values", name, EMU_MAX_VALUES);
	return count;
}

/* Semicolons separate the strings, because a compatible has a comma in it. */
static unsigned int emu_parse_strings(struct emu_args *args, const char *name, char *list,
				      const char **strings)
{
	unsigned int count = 0;

	while (list && count < EMU_MAX_VALUES)
		strings[count++] = strsep(&list, ";");
	if (list)
		emu_reject(args, "%s has more than %d values", name, EMU_MAX_VALUES);
	return count;
}

static void emu_parse_gpios(struct emu_client *client, struct emu_args *args, const char *name,
			    char *list, unsigned long flags)
{
	u32 lines[EMU_MAX_VALUES] = {};
	unsigned int i, count = emu_parse_list(args, name, list, lines, EMU_GPIO_LINES - 1);

	if (client->lookup_count + count > EMU_MAX_LOOKUPS) {
		emu_reject(args, "more than %d GPIO lines", EMU_MAX_LOOKUPS);
		return;
	}

	for (i = 0; i < count; i++) {
		unsigned int n = client->lookup_count++;
		char *function = client->functions[n];

		strscpy(function, name, EMU_NAME_LEN);
		client->lookups->table[n] =
			GPIO_LOOKUP_IDX(EMU_GPIO_LABEL, lines[i], function, i, flags);
		client->alias_lookups->table[n] = client->lookups->table[n];
	}
}

/* @word is TYPE:NAME or TYPE:NAME=VALUE. */
static void emu_parse_property(struct emu_client *client, struct emu_args *args, char *word)
{
	struct property_entry *property = &client->properties[client->property_count];
	u32 *cells = client->values[client->property_count].cells;
	u8 *bytes = client->values[client->property_count].bytes;
	const char **strings = client->values[client->property_count].strings;
	const char *type = strsep(&word, ":");
	const char *name = strsep(&word, "=");
	unsigned int i, count;

	if (!name) {
		emu_reject(args, "unexpected \"%s\"", type);
	} else if (!strcmp(type, "gpio") || !strcmp(type, "gpio-low")) {
		emu_parse_gpios(client, args, name, word,
				strcmp(type, "gpio") ? GPIO_ACTIVE_LOW : GPIO_ACTIVE_HIGH);
	} else if (!strcmp(type, "flag") && !word) {
		*property = PROPERTY_ENTRY_BOOL(name);
	} else if (!strcmp(type, "string") && word) {
		count = emu_parse_strings(args, name, word, strings);
		*property = PROPERTY_ENTRY_STRING_ARRAY_LEN(name, strings, count);
	} else if (!strcmp(type, "u32")) {
		count = emu_parse_list(args, name, word, cells, U32_MAX);
		*property = PROPERTY_ENTRY_U32_ARRAY_LEN(name, cells, count);
	} else if (!strcmp(type, "u8")) {
		count = emu_parse_list(args, name, word, cells, U8_MAX);
		for (i = 0; i < count; i++)
			bytes[i] = cells[i];
		*property = PROPERTY_ENTRY_U8_ARRAY_LEN(name, bytes, count);
	} else {
		emu_reject(args, "%s cannot be of type \"%s\"", name, type);
	}

	if (property->name)
		client->property_count++;
}

struct emu_place {
	const char *type;
	struct emu_object *bus;
	int adapter, address, hz;
};

static void emu_unregister_i2c(struct device *dev)
{
	i2c_unregister_device(to_i2c_client(dev));
}

static struct device *emu_add_i2c(struct emu_client *client, const struct emu_place *place)
{
	int number = place->bus ? to_i2c_adapter(place->bus->dev)->nr : place->adapter;
	struct i2c_adapter *adapter = i2c_get_adapter(number);
	struct i2c_board_info info = {
		.addr = place->address < 0 ? 0x3c : place->address,
		.swnode = to_software_node(client->node),
	};
	struct i2c_client *i2c;

	if (!adapter)
		return ERR_PTR(-ENODEV);

	strscpy(info.type, place->type, sizeof(info.type));
	snprintf(client->device_name, sizeof(client->device_name), "%d-%04x", number, info.addr);
	client->unregister = emu_unregister_i2c;
	i2c = i2c_new_client_device(adapter, &info);
	i2c_put_adapter(adapter);
	return IS_ERR(i2c) ? ERR_CAST(i2c) : &i2c->dev;
}

static void emu_unregister_spi(struct device *dev)
{
	spi_unregister_device(to_spi_device(dev));
}

static struct device *emu_add_spi(struct emu_client *client, const struct emu_place *place)
{
	struct spi_board_info info = {
		.chip_select = max(place->address, 0),
		.max_speed_hz = place->hz,
		.swnode = to_software_node(client->node),
	};
	struct spi_device *spi;

	strscpy(info.modalias, place->type, sizeof(info.modalias));
	snprintf(client->device_name, sizeof(client->device_name), "%s.%u",
		 dev_name(place->bus->dev), info.chip_select);
	client->unregister = emu_unregister_spi;
	spi = spi_new_device(container_of(place->bus->dev, struct spi_controller, dev), &info);
	return spi ? &spi->dev : ERR_PTR(-ENODEV);
}

static void emu_unregister_platform(struct device *dev)
{
	platform_device_unregister(to_platform_device(dev));
}

static struct device *emu_add_platform(struct emu_client *client, const struct emu_place *place,
				       struct device *board)
{
	struct platform_device_info info = {
		.parent = board,
		.name = place->type,
		.id = max(place->address, 0),
		.properties = client->properties,
	};
	struct platform_device *pdev;

	snprintf(client->device_name, sizeof(client->device_name), "%s.%d", info.name, info.id);
	client->unregister = emu_unregister_platform;
	pdev = platform_device_register_full(&info);
	return IS_ERR(pdev) ? ERR_CAST(pdev) : &pdev->dev;
}

static int emu_parse_client(struct emu_client *client, struct emu_place *place,
			    struct emu_args *args)
{
	const char *bus = emu_string(args, "bus");
	char *word;

	place->type = emu_string(args, "type");
	place->bus = bus ? emu_board_find(bus) : NULL;
	place->adapter = emu_number(args, "adapter", -1, 0, INT_MAX);
	place->address = emu_number(args, "address", -1, 0, 0x7f);
	place->hz = emu_number(args, "hz", 4000000, 0, INT_MAX);
	if (!place->type)
		return emu_reject(args, "type= is missing");
	if (bus && (!place->bus ||
		    (place->bus->kind != &emu_i2c_kind && place->bus->kind != &emu_spi_kind)))
		return emu_reject(args, "no bus is called \"%s\"", bus);

	while ((word = emu_next_word(args, NULL)))
		emu_parse_property(client, args, word);
	return args->error;
}

static void emu_remove_description(struct emu_client *client)
{
	gpiod_remove_lookup_table(client->lookups);
	gpiod_remove_lookup_table(client->alias_lookups);
	fwnode_remove_software_node(client->node);
}

static void emu_free_lookups(struct emu_client *client)
{
	kfree(client->lookups);
	kfree(client->alias_lookups);
}

static int emu_register_client(struct emu_client *client, const struct emu_place *place,
			       struct device *board)
{
	struct device *dev;

	client->node = fwnode_create_software_node(client->properties, NULL);
	if (IS_ERR(client->node))
		return PTR_ERR(client->node);

	/* device_name is still empty; emu_add_*() fills it in before a driver can probe. */
	client->lookups->dev_id = client->device_name;
	client->alias_lookups->dev_id = client->alias;
	snprintf(client->alias, sizeof(client->alias), "spi-%pfwP", client->node);
	gpiod_add_lookup_table(client->lookups);
	gpiod_add_lookup_table(client->alias_lookups);

	if (place->bus && place->bus->kind == &emu_spi_kind)
		dev = emu_add_spi(client, place);
	else if (place->bus || place->adapter >= 0)
		dev = emu_add_i2c(client, place);
	else
		dev = emu_add_platform(client, place, board);

	if (IS_ERR(dev)) {
		emu_remove_description(client);
		return PTR_ERR(dev);
	}

	client->object.dev = get_device(dev);
	return 0;
}

static int emu_client_create(struct emu_object *object, struct device *board, struct emu_args *args)
{
	struct emu_client *client = container_of(object, struct emu_client, object);
	size_t size = struct_size(client->lookups, table, EMU_MAX_LOOKUPS + 1);
	struct emu_place place;
	int ret = -ENOMEM;

	client->lookups = kzalloc(size, GFP_KERNEL);
	client->alias_lookups = kzalloc(size, GFP_KERNEL);
	if (client->lookups && client->alias_lookups)
		ret = emu_parse_client(client, &place, args) ?:
		      emu_register_client(client, &place, board);
	if (ret)
		emu_free_lookups(client);
	return ret;
}

static void emu_client_destroy(struct emu_object *object)
{
	struct emu_client *client = container_of(object, struct emu_client, object);

	/* The removal of its bus may have taken the device already. */
	if (device_is_registered(object->dev))
		client->unregister(object->dev);
	put_device(object->dev);
	emu_remove_description(client);
	emu_free_lookups(client);
}

const struct emu_kind emu_client_kind = {
	.name = "client",
	.size = sizeof(struct emu_client),
	.create = emu_client_create,
	.destroy = emu_client_destroy,
};
