/* SPDX-License-Identifier: GPL-2.0-only */
/* The emulated board: its buses, its pins and the panels plugged into them. */
#ifndef OLED_EMU_H
#define OLED_EMU_H

#include <linux/device.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/seq_file.h>
#include <linux/spinlock.h>

#include "model/model.h"

#define EMU_NAME_LEN		32
#define EMU_GPIO_LABEL		"oled-emu"
#define EMU_GPIO_LINES		128
#define EMU_PWM_CHANNELS	8
#define EMU_CHIP_SELECTS	8
#define EMU_MUX_CHANNELS	8
#define EMU_MAX_WORDS		64
#define EMU_UNWIRED		(-1)

/* How a panel answers an I2C read, if not with a constant byte */
#define EMU_ANSWER_CHIP		(-1)
#define EMU_ANSWER_NAK		(-2)

/* options.c: the words of one command. The first bad one sets @error. */
struct emu_args {
	char *words[EMU_MAX_WORDS];	/* NULL once taken */
	unsigned int count;
	int error;
};

int emu_split(struct emu_args *args, char *line);
__printf(2, 3) int emu_reject(struct emu_args *args, const char *fmt, ...);
char *emu_next_word(struct emu_args *args, const char *what);
char *emu_string(struct emu_args *args, const char *key);
int emu_parse_number(struct emu_args *args, const char *what, const char *text, int min, int max);
int emu_number(struct emu_args *args, const char *key, int fallback, int min, int max);
int emu_choice(struct emu_args *args, const char *key, const char *const *names, size_t count);
int emu_args_done(struct emu_args *args);
ssize_t emu_run_lines(const char __user *text, size_t len,
		      int (*run)(struct emu_args *args, void *context), void *context);

/* board.c: the board owns every bus, panel and client, each known by a name. */
struct emu_object {
	struct list_head node;
	const struct emu_kind *kind;
	char name[EMU_NAME_LEN];
	struct device *dev;	/* what the kernel knows it as, if anything */
};

struct emu_kind {
	const char *name;
	size_t size;		/* of a structure that begins with the object */
	int (*create)(struct emu_object *object, struct device *board, struct emu_args *args);
	void (*destroy)(struct emu_object *object);
};

extern const struct emu_kind emu_i2c_kind, emu_spi_kind, emu_panel_kind, emu_client_kind;
extern struct dentry *emu_debugfs;

int emu_board_init(void);
void emu_board_exit(void);
int emu_board_add(const char *kind, struct emu_args *args);
int emu_board_remove(const char *name);
void emu_board_list(struct seq_file *s);
struct emu_object *emu_board_find(const char *name);
struct device_node *emu_board_node(struct device *board, const char *label);

/* overlay.c */
int emu_overlay_apply(struct emu_args *args);
int emu_overlay_remove(const char *name);
void emu_overlay_remove_all(void);
void emu_overlay_list(struct seq_file *s);

/* bridge.c */
struct device *emu_bridge_add(struct device *parent, const char *name, bool usb);
int emu_bridge_init(void);
void emu_bridge_exit(void);

enum emu_wiring { EMU_I2C, EMU_SPI, EMU_SPI_3WIRE, EMU_8080, EMU_6800 };

enum emu_pin {
	EMU_PIN_SUPPLY = MODEL_SUPPLY,
	EMU_PIN_VBAT = MODEL_VBAT,
	EMU_PIN_VCC = MODEL_VCC,
	EMU_PIN_RESET,
	EMU_PIN_DC,
	EMU_PIN_CS,
	EMU_PIN_WR,
	EMU_PIN_RD,
	EMU_PIN_D0,
	EMU_PIN_COUNT = EMU_PIN_D0 + 8
};

enum emu_fault {
	EMU_NO_FAULT,
	EMU_NAK,
	EMU_TIMEOUT,
	EMU_FLIP,
	EMU_BROWNOUT,
	EMU_UNPLUG,
	EMU_ARBITRATION,
	EMU_FAULT_COUNT
};

struct emu_counters {
	u64 clocks, bytes, data_bytes, command_bytes;
	u64 transfers, failed, refused, longest, longest_hold, last_end_ns;
	u64 reads, read_bytes, failed_reads;
};

struct emu_panel {
	struct emu_object object;
	struct list_head node;		/* in emu_panels */
	struct dentry *dir;

	enum emu_wiring wiring;
	char bus[EMU_NAME_LEN];
	unsigned int address;		/* or chip select */
	int channel, pwm, pins[EMU_PIN_COUNT];

	/* Settings */
	bool never_acks, sink, cut_in_suspend, report_shutdown;
	u32 hz;
	bool read_upsets_write, upset;
	bool reset_inverted;
	int read_answer;		/* a byte, or EMU_ANSWER_* */

	bool unplugged, shut_down;
	bool holding, blocked;
	u32 passes;			/* transfers that a hold still lets by */

	enum emu_fault fault;
	u32 fault_after, faults_fired;
	u8 fault_mask;

	bool strobing;			/* a parallel transfer is open */
	u64 transfer_bytes;
	struct emu_counters counters;
	struct emu_traffic *traffic;
	struct model model;
};

/* panel.c. emu_lock guards the list, all that is in a panel, and the pins. */
extern spinlock_t emu_lock;
extern struct list_head emu_panels;

void emu_panel_configure(struct emu_panel *panel, struct emu_args *args);
void emu_panel_sync_time(struct emu_panel *panel);
void emu_panels_suspend(bool asleep);

static inline bool emu_is_parallel(const struct emu_panel *panel)
{
	return panel->wiring == EMU_8080 || panel->wiring == EMU_6800;
}

/* panel_control.c */
extern const struct file_operations emu_panel_control_fops;

/* panel_report.c */
void emu_panel_add_files(struct emu_panel *panel);
void emu_panels_shut_down(void);

/* traffic.c */
struct emu_traffic *emu_traffic_alloc(void);
void emu_traffic_clear(struct emu_traffic *traffic);
void emu_traffic_observe(struct model *m, bool data, const u8 *bytes, size_t len);
void emu_traffic_event(struct emu_panel *panel, const char *what, const char *state);
void emu_traffic_show(struct seq_file *s, struct emu_panel *panel);

/* wire.c: what every bus does around a transfer */
struct emu_target {
	const char *bus;
	bool i2c;
	unsigned int address;
	u8 channels;			/* that the mux has open */
};

extern const char *const emu_fault_names[EMU_FAULT_COUNT];

struct emu_panel *emu_find_panel(const struct emu_target *target);
void emu_wait_for_bus(const struct emu_target *target, u64 clocks, u32 max_hz);
void emu_wake_buses(void);
void emu_begin_transfer(struct emu_panel *panel);
void emu_count_bytes(struct emu_panel *panel, size_t bytes, unsigned int clocks_each);
void emu_end_transfer(struct emu_panel *panel, int error);
size_t emu_bytes_before_fault(struct emu_panel *panel, size_t len);
enum emu_fault emu_fault_at_byte(struct emu_panel *panel, u8 *byte);
void emu_fire_fault(struct emu_panel *panel, enum emu_fault fault);

/* i2c_message.c */
struct i2c_msg;

struct emu_i2c_transfer {
	struct emu_target target;
	bool ignore_nak;
	unsigned int timeout_above;	/* the longest write that completes; 0 for any */
	u64 clocks;			/* of its messages so far */
};

int emu_i2c_run_message(struct emu_i2c_transfer *transfer, const struct i2c_msg *msg);

/* gpio.c and pwm.c */
int emu_gpio_add(struct device *board);
int emu_gpio_command(struct emu_args *args);
bool emu_pin_level(const struct emu_panel *panel, enum emu_pin pin, bool idle);
void emu_sample_pins(struct emu_panel *panel);
void emu_release_pins(struct emu_panel *panel);
int emu_pwm_add(struct device *board);

#endif
