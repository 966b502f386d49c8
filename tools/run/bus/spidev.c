// SPDX-License-Identifier: GPL-2.0-only
/* The calls of spidev, with its limits and errors, on a controller with words of 8 and 9 bits. */
#include <errno.h>
#include <linux/spi/spidev.h>

#include "lib/files.h"
#include "run/bus/spidev.h"

#define USUAL_BUFFER	4096
/* CUSE cuts a longer write() into several. */
#define LARGEST_BUFFER	65536
#define FASTEST_HZ	125000000
#define MODES		(SPI_CPHA | SPI_CPOL | SPI_CS_HIGH | SPI_LSB_FIRST | SPI_3WIRE | SPI_NO_CS)
/* The kernel takes these and clears them, where the controller has single lanes. */
#define WIDE_MODES	(SPI_TX_DUAL | SPI_TX_QUAD | SPI_TX_OCTAL | \
			 SPI_RX_DUAL | SPI_RX_QUAD | SPI_RX_OCTAL)
/* The chip never answers. */
#define IDLE_INPUT	0xff

/* Each transfer takes a multiple of this in the kernel's buffer. */
#if defined(__aarch64__)
#define DMA_ALIGNMENT	128
#elif defined(__arm__)
#define DMA_ALIGNMENT	64
#else
#define DMA_ALIGNMENT	8
#endif

/* The settings belong to the device, so all who open it share one file, and one thread. */
struct spidev {
	struct open_file file;
	struct target *target;
	size_t buffer_size;
	guint32 mode, hz;
	guint8 bits;
	int users;
};

static int check_transfer(const struct spidev *spi, const struct spi_ioc_transfer *transfer)
{
	int bits = transfer->bits_per_word ?: spi->bits;

	if ((bits != 8 && bits != 9) || (bits > 8 && transfer->len % sizeof(guint16)) ||
	    (transfer->tx_buf && transfer->tx_nbits > 1) ||
	    (transfer->rx_buf && transfer->rx_nbits > 1) ||
	    (transfer->tx_buf && transfer->rx_buf && spi->mode & SPI_3WIRE))
		return -EINVAL;
	return 0;
}

/* A transfer that only receives sends zeros. */
static void send_transfer(const struct spidev *spi, const struct spi_ioc_transfer *transfer,
			  const guint8 *bytes, bool is_last)
{
	g_autofree guint8 *zeros = !bytes && transfer->rx_buf ? g_malloc0(transfer->len) : NULL;
	struct spi_words words = {
		.bytes = bytes ?: zeros,
		.size = bytes || zeros ? transfer->len : 0,
		.bits = transfer->bits_per_word ?: spi->bits,
		.lsb_first = spi->mode & SPI_LSB_FIRST,
		.deselects = is_last != !!transfer->cs_change && !(spi->mode & SPI_NO_CS),
	};

	target_send(spi->target, &words);
}

/* With @bytes NULL it only receives. */
static int run_transfer(struct spidev *spi, const guint8 *bytes, size_t size)
{
	struct spi_ioc_transfer transfer = { .tx_buf = !!bytes, .rx_buf = !bytes, .len = size };
	int error;

	if (size > spi->buffer_size)
		return -EMSGSIZE;
	error = check_transfer(spi, &transfer);
	if (!error)
		send_transfer(spi, &transfer, bytes, true);
	return error ?: (int)size;
}

static int spidev_read(struct open_file *file, guint8 *bytes, size_t size)
{
	memset(bytes, IDLE_INPUT, size);
	return run_transfer((struct spidev *)file, NULL, size);
}

static int spidev_write(struct open_file *file, const guint8 *bytes, size_t size)
{
	return run_transfer((struct spidev *)file, bytes, size);
}

/* A 32-bit program may have extended the sign of its pointer. */
static uintptr_t address_of(const struct ioctl_call *call, guint64 pointer)
{
	return call->is_32_bit ? (guint32)pointer : pointer;
}

/* Ask for the buffers of a message. Return its length or minus an errno. */
static int fetch_buffers(const struct spidev *spi, struct ioctl_call *call,
			 struct spi_ioc_transfer *transfers, int count, const guint8 **sent)
{
	guint64 total = 0, sending = 0, receiving = 0;

	for (int i = 0; i < count; i++) {
		struct spi_ioc_transfer *transfer = &transfers[i];
		guint64 room = ((guint64)transfer->len + DMA_ALIGNMENT - 1) & -DMA_ALIGNMENT;

		transfer->tx_buf = address_of(call, transfer->tx_buf);
		transfer->rx_buf = address_of(call, transfer->rx_buf);
		total += transfer->len;
		sending += transfer->tx_buf ? room : 0;
		receiving += transfer->rx_buf ? room : 0;
		if (total > INT_MAX || MAX(sending, receiving) > spi->buffer_size ||
		    call->to_read.count + call->to_write.count + 2 > MOST_PARTS)
			return -EMSGSIZE;
		if (transfer->tx_buf && transfer->len)
			sent[i] = call_fetch(call, transfer->tx_buf, transfer->len);
		if (transfer->rx_buf && transfer->len)
			call_will_store(call, transfer->rx_buf, transfer->len);
	}
	return total;
}

static int run_message(struct spidev *spi, struct ioctl_call *call)
{
	size_t size = _IOC_SIZE(call->request);
	g_autofree struct spi_ioc_transfer *transfers = NULL;
	g_autofree const guint8 **sent = NULL;
	int count = size / sizeof(*transfers), total;
	const guint8 *table;

	if (size % sizeof(*transfers))
		return -EINVAL;
	if (!count)
		return 0;
	table = call_fetch(call, call->argument, size);
	if (!table)
		return CALL_AGAIN;
	transfers = g_memdup2(table, size);
	sent = g_new0(const guint8 *, count);
	total = fetch_buffers(spi, call, transfers, count, sent);
	if (total < 0)
		return total;
	if (!call_has_all(call))
		return CALL_AGAIN;

	for (int i = 0; i < count; i++)
		if (check_transfer(spi, &transfers[i]))
			return -EINVAL;
	for (int i = 0; i < count; i++)
		send_transfer(spi, &transfers[i], sent[i], i == count - 1);
	call->output = memset(g_malloc(call->to_write.size + 1), IDLE_INPUT, call->to_write.size);
	return total;
}

static int set_mode(struct spidev *spi, guint32 mode)
{
	if (mode & ~(MODES | WIDE_MODES) || (mode & SPI_3WIRE && mode & WIDE_MODES) ||
	    (mode & SPI_TX_DUAL && mode & SPI_TX_QUAD) ||
	    (mode & SPI_RX_DUAL && mode & SPI_RX_QUAD))
		return -EINVAL;
	spi->mode = mode & MODES;
	return 0;
}

static int set(struct spidev *spi, unsigned int request, guint32 value)
{
	switch (request) {
	case SPI_IOC_WR_LSB_FIRST:
		return set_mode(spi, (spi->mode & ~SPI_LSB_FIRST) | (value ? SPI_LSB_FIRST : 0));
	case SPI_IOC_WR_BITS_PER_WORD:
		if (value && value != 8 && value != 9)
			return -EINVAL;
		spi->bits = value ?: 8;
		return 0;
	case SPI_IOC_WR_MAX_SPEED_HZ:
		spi->hz = value ?: spi->hz;
		return value ? 0 : -EINVAL;
	default:
		return set_mode(spi, value);
	}
}

static guint32 get(const struct spidev *spi, unsigned int request)
{
	switch (request) {
	case SPI_IOC_RD_LSB_FIRST:
		return !!(spi->mode & SPI_LSB_FIRST);
	case SPI_IOC_RD_BITS_PER_WORD:
		return spi->bits;
	case SPI_IOC_RD_MAX_SPEED_HZ:
		return spi->hz;
	default:
		return spi->mode;
	}
}

static int get_or_set(struct spidev *spi, struct ioctl_call *call)
{
	unsigned int request = call->request;
	bool is_byte = _IOC_SIZE(request) == 1;
	void *value = call_argument(call, _IOC_SIZE(request), _IOC_DIR(request));

	if (!value)
		return CALL_AGAIN;
	if (_IOC_DIR(request) == _IOC_WRITE)
		return set(spi, request, is_byte ? *(guint8 *)value : *(guint32 *)value);
	if (is_byte)
		*(guint8 *)value = get(spi, request);
	else
		*(guint32 *)value = get(spi, request);
	return 0;
}

static int spidev_ioctl(struct open_file *file, struct ioctl_call *call)
{
	struct spidev *spi = (struct spidev *)file;

	switch (call->request) {
	case SPI_IOC_RD_MODE:
	case SPI_IOC_WR_MODE:
	case SPI_IOC_RD_MODE32:
	case SPI_IOC_WR_MODE32:
	case SPI_IOC_RD_LSB_FIRST:
	case SPI_IOC_WR_LSB_FIRST:
	case SPI_IOC_RD_BITS_PER_WORD:
	case SPI_IOC_WR_BITS_PER_WORD:
	case SPI_IOC_RD_MAX_SPEED_HZ:
	case SPI_IOC_WR_MAX_SPEED_HZ:
		return get_or_set(spi, call);
	}
	if (call->request != _IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, _IOC_SIZE(call->request)))
		return -ENOTTY;
	return run_message(spi, call);
}

static void spidev_close(struct open_file *file)
{
	struct spidev *spi = (struct spidev *)file;

	if (!--spi->users)
		spi->hz = FASTEST_HZ;
}

int spidev_open(void *spidev, struct open_file **file)
{
	struct spidev *spi = spidev;

	spi->users++;
	*file = &spi->file;
	return 0;
}

/* Programs read the size of the buffer from the real module's parameter. */
struct spidev *spidev_new(struct target *target)
{
	static const struct file_calls calls = {
		spidev_read, spidev_write, spidev_ioctl, spidev_close
	};
	g_autofree char *size = attribute_read("/sys/module/spidev/parameters", "bufsiz");
	struct spidev *spi = g_new(struct spidev, 1);

	*spi = (struct spidev){
		.file = { &calls, -1 },
		.target = target,
		.buffer_size = size ? MIN(strtoul(size, NULL, 10), LARGEST_BUFFER) : USUAL_BUFFER,
		.hz = FASTEST_HZ,
		.bits = 8,
	};
	return spi;
}
