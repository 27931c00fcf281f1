/* A virtio console through the legacy PCI interface, one buffer at a time and polled. */
#include "arch/virtio.h"

#include "arch/x86.h"

enum { PCI_ADDRESS = 0xcf8, PCI_DATA = 0xcfc, PCI_DEVICES = 32 };
enum { PCI_ID = 0x00, PCI_COMMAND = 0x04, PCI_FIRST_BAR = 0x10, PCI_PORTS_AND_DMA = 0x5 };
#define PCI_ENABLE        0x80000000U
#define VIRTIO_CONSOLE_ID 0x10031af4U

enum { QUEUE_PAGE = 8, QUEUE_SELECT = 14, QUEUE_NOTIFY = 16, DEVICE_STATUS = 18 };
enum { STATUS_RESET = 0, STATUS_DRIVER_FOUND = 3, STATUS_DRIVER_READY = 7 };
enum { RECEIVE_QUEUE, SEND_QUEUE, QUEUES };
enum { QUEUE_SIZE = 128, BUFFER_FOR_DEVICE_TO_FILL = 2, NO_INTERRUPTS = 1 };

/* Only buffer 0 is ever offered, so the ring of offers stays all zeros. */
struct queue { // NOLINT(clang-analyzer-optin.performance.Padding): the device fixes the layout
    struct {
        uint64_t address;
        uint32_t size;
        uint16_t flags, next;
    } buffers[QUEUE_SIZE];
    struct {
        uint16_t flags, count, ring[QUEUE_SIZE];
    } offered;
    _Alignas(PAGE_SIZE) struct {
        uint16_t flags, count;
        struct {
            uint32_t buffer, size;
        } ring[QUEUE_SIZE];
    } used;
};

static volatile struct queue queues[VIRTIO_CONSOLES][QUEUES];
static uint16_t ports[VIRTIO_CONSOLES];

/* Returns the port through which that register of DEVICE can now be read or written. */
static uint16_t pci_select(uint32_t device, uint32_t offset)
{
    port_write32(PCI_ADDRESS, PCI_ENABLE | device << 11 | offset);
    return PCI_DATA;
}

static void start_console(uint32_t console, uint32_t device)
{
    uint16_t port = ports[console] = port_read32(pci_select(device, PCI_FIRST_BAR)) & ~3U;

    port_write16(pci_select(device, PCI_COMMAND), PCI_PORTS_AND_DMA);
    port_write8(port + DEVICE_STATUS, STATUS_RESET);
    port_write8(port + DEVICE_STATUS, STATUS_DRIVER_FOUND);
    for (uint32_t number = 0; number < QUEUES; number++) {
        volatile struct queue *queue = &queues[console][number];

        queue->offered.flags = NO_INTERRUPTS;
        port_write16(port + QUEUE_SELECT, number);
        port_write32(port + QUEUE_PAGE, kernel_to_physical((void *)queue) / PAGE_SIZE);
    }
    port_write8(port + DEVICE_STATUS, STATUS_DRIVER_READY);
}

bool virtio_init(void)
{
    uint32_t found = 0;

    for (uint32_t device = 0; device < PCI_DEVICES && found < VIRTIO_CONSOLES; device++)
        if (port_read32(pci_select(device, PCI_ID)) == VIRTIO_CONSOLE_ID)
            start_console(found++, device);
    return found == VIRTIO_CONSOLES;
}

/* Returns how many bytes the device put in the buffer. */
static uint32_t exchange(uint32_t console, uint16_t number, const void *data, uint32_t size)
{
    volatile struct queue *queue = &queues[console][number];

    queue->buffers[0].address = kernel_to_physical(data);
    queue->buffers[0].size = size;
    queue->buffers[0].flags = number == RECEIVE_QUEUE ? BUFFER_FOR_DEVICE_TO_FILL : 0;
    uint16_t offer = queue->offered.count++;

    port_write16(ports[console] + QUEUE_NOTIFY, number);
    while (queue->used.count == offer)
        __asm__ volatile("pause" : : : "memory");
    return queue->used.ring[offer % QUEUE_SIZE].size;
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
