/* Drives virtio consoles through the legacy PCI interface. It polls, with one buffer at a time. */
#include "arch/virtio.h"

#include "arch/x86.h"
#include "lib/macros.h"
#include "lib/panic.h"

enum { PCI_ADDRESS = 0xcf8, PCI_DATA = 0xcfc, PCI_DEVICES = 32 };
enum { PCI_ID = 0x00, PCI_COMMAND = 0x04, PCI_FIRST_BAR = 0x10, PCI_PORTS_AND_DMA = 0x5 };
#define PCI_ENABLE        0x80000000U
#define VIRTIO_CONSOLE_ID 0x10031af4U

enum { QUEUE_PAGE = 8, QUEUE_SIZE = 12, QUEUE_SELECT = 14, QUEUE_NOTIFY = 16, DEVICE_STATUS = 18 };
enum { STATUS_RESET = 0, STATUS_DRIVER_FOUND = 3, STATUS_DRIVER_READY = 7 };
enum { RECEIVE_QUEUE, SEND_QUEUE, QUEUES };
enum { BUFFER_FOR_DEVICE_TO_FILL = 2, NO_INTERRUPTS = 1 };

/*
 * A queue has three parts, each with one entry for every place in the queue. The device chooses
 * the number of places, and its choice differs between versions of QEMU.
 */
struct buffer {
    uint64_t address;
    uint32_t size;
    uint16_t flags, next;
};

/* Only buffer 0 is ever offered, so this ring stays all zeros. */
struct offered_ring {
    uint16_t flags, count, ring[];
};

/* The device reports here each buffer that it has finished with. */
struct used_ring {
    uint16_t flags, count;
    struct {
        uint32_t buffer, size;
    } ring[];
};

struct queue {
    uint32_t places;
    volatile struct buffer *buffers;
    volatile struct offered_ring *offered;
    volatile struct used_ring *used;
};

/* QEMU allows no queue of more than 1,024 places, and such a queue fills eight pages. */
enum { QUEUE_MOST_PLACES = 1024, QUEUE_BYTES = 8 * PAGE_SIZE };

static _Alignas(PAGE_SIZE) uint8_t queue_memory[VIRTIO_CONSOLES][QUEUES][QUEUE_BYTES];
static struct queue queues[VIRTIO_CONSOLES][QUEUES];
static uint16_t ports[VIRTIO_CONSOLES];

/* Returns the port through which that register of DEVICE can now be read or written. */
static uint16_t pci_select(uint32_t device, uint32_t offset)
{
    port_write32(PCI_ADDRESS, PCI_ENABLE | device << 11 | offset);
    return PCI_DATA;
}

/*
 * Lays a queue out as the legacy interface demands: the buffers, then the offered ring, and the
 * used ring from the next page on. Returns false if the device asks for a size that does not fit.
 */
static bool start_queue(uint32_t console, uint16_t number)
{
    struct queue *queue = &queues[console][number];
    uint8_t *memory = queue_memory[console][number];

    port_write16(ports[console] + QUEUE_SELECT, number);
    queue->places = port_read16(ports[console] + QUEUE_SIZE);
    if (queue->places == 0 || queue->places > QUEUE_MOST_PLACES)
        return false;

    uint32_t offered_start = queue->places * sizeof(struct buffer);
    /* The offered ring ends with one more entry, which this driver does not use. */
    uint32_t offered_size = sizeof(struct offered_ring) + (queue->places + 1) * sizeof(uint16_t);

    queue->buffers = (void *)memory;
    queue->offered = (void *)(memory + offered_start);
    queue->used = (void *)(memory + ROUND_UP(offered_start + offered_size, PAGE_SIZE));
    queue->offered->flags = NO_INTERRUPTS;
    port_write32(ports[console] + QUEUE_PAGE, kernel_to_physical(memory) / PAGE_SIZE);
    return true;
}

static bool start_console(uint32_t console, uint32_t device)
{
    uint16_t port = ports[console] = port_read32(pci_select(device, PCI_FIRST_BAR)) & ~3U;

    port_write16(pci_select(device, PCI_COMMAND), PCI_PORTS_AND_DMA);
    port_write8(port + DEVICE_STATUS, STATUS_RESET);
    port_write8(port + DEVICE_STATUS, STATUS_DRIVER_FOUND);
    if (!start_queue(console, RECEIVE_QUEUE) || !start_queue(console, SEND_QUEUE))
        return false;
    port_write8(port + DEVICE_STATUS, STATUS_DRIVER_READY);
    return true;
}

bool virtio_init(void)
{
    uint32_t found = 0;

    for (uint32_t device = 0; device < PCI_DEVICES && found < VIRTIO_CONSOLES; device++)
        if (port_read32(pci_select(device, PCI_ID)) == VIRTIO_CONSOLE_ID &&
            !start_console(found++, device))
            return false;
    return found == VIRTIO_CONSOLES;
}

/* Offers the device one buffer, and waits until it is used. Returns the bytes received. */
static uint32_t exchange(uint32_t console, uint16_t number, const void *data, uint32_t size)
{
    const struct queue *queue = &queues[console][number];

    ASSERT(is_in_direct_map(data, size));
    queue->buffers[0].address = kernel_to_physical(data);
    queue->buffers[0].size = size;
    queue->buffers[0].flags = number == RECEIVE_QUEUE ? BUFFER_FOR_DEVICE_TO_FILL : 0;
    uint16_t offer = queue->offered->count++;

    port_write16(ports[console] + QUEUE_NOTIFY, number);
    while (queue->used->count == offer)
        __asm__ volatile("pause" : : : "memory");
    return queue->used->ring[offer % queue->places].size;
}

void virtio_send(uint32_t console, const void *data, uint32_t size)
{
    if (size > 0)
        exchange(console, SEND_QUEUE, data, size);
}

void virtio_receive(uint32_t console, void *data, uint32_t size)
{
    for (uint32_t done = 0; done < size;)
        done += exchange(console, RECEIVE_QUEUE, (char *)data + done, size - done);
}
