package org.virtloom.ui.shell;

import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Words;
import org.virtloom.ui.machine.detail.DetailTab;

/**
 * What the tabs of a machine offer, for the menu and the palette. A tab is built only when it is shown, so this lists
 * them.
 */
public enum TabAction {
    COPY_ADDRESS(DetailTab.OVERVIEW),
    OPEN_SSH(DetailTab.OVERVIEW),
    EDIT_IDENTITY(DetailTab.OVERVIEW),
    EDIT_EVENTS(DetailTab.OVERVIEW),
    EDIT_LIMITS(DetailTab.OVERVIEW),
    EDIT_PERF(DetailTab.OVERVIEW),
    EXPORT_CSV(DetailTab.PERFORMANCE),
    EXPORT_PNG(DetailTab.PERFORMANCE),
    MEASURE_DIRTY_RATE(DetailTab.PERFORMANCE, "DETAILED"),
    MEMORY_REPORTS(DetailTab.PERFORMANCE),
    FULL_SCREEN(DetailTab.CONSOLE),
    FIT(DetailTab.CONSOLE),
    ACTUAL_SIZE(DetailTab.CONSOLE),
    RESIZE_GUEST(DetailTab.CONSOLE),
    FEWER_COLOURS(DetailTab.CONSOLE),
    SEND_CTRL_ALT_DEL(DetailTab.CONSOLE),
    SEND_KEY_MENU(DetailTab.CONSOLE),
    TYPE_CLIPBOARD(DetailTab.CONSOLE),
    SAVE_SCREENSHOT(DetailTab.CONSOLE),
    REMOTE_VIEWER(DetailTab.CONSOLE),
    ADD_VNC(DetailTab.CONSOLE),
    ENABLE_CLIPBOARD(DetailTab.CONSOLE),
    ADD_SPICE_DEVICES(DetailTab.CONSOLE),
    SEND_FILES(DetailTab.CONSOLE),
    MUTE(DetailTab.CONSOLE),
    MICROPHONE(DetailTab.CONSOLE),
    SHARE_MENU(DetailTab.CONSOLE),
    TYPE_SIZE(DetailTab.CONSOLE, "SERIAL"),
    ADD_DISK(DetailTab.DISKS),
    ADD_CDROM(DetailTab.DISKS),
    EDIT_DISK(DetailTab.DISKS, "", "edit-device"),
    LIMIT_DISK(DetailTab.DISKS, "", "limit-device"),
    GROW(DetailTab.DISKS),
    MOVE_DISK(DetailTab.DISKS),
    CHANGE_MEDIUM(DetailTab.DISKS),
    EJECT(DetailTab.DISKS),
    REMOVE_DISK(DetailTab.DISKS, "", "remove-device"),
    ADD_INTERFACE(DetailTab.INTERFACES),
    EDIT_INTERFACE(DetailTab.INTERFACES, "", "edit-device"),
    LIMIT_INTERFACE(DetailTab.INTERFACES, "", "limit-device"),
    FORWARD_PORT(DetailTab.INTERFACES),
    REMOVE_FORWARDS(DetailTab.INTERFACES),
    LINK_UP(DetailTab.INTERFACES),
    LINK_DOWN(DetailTab.INTERFACES),
    REMOVE_INTERFACE(DetailTab.INTERFACES, "", "remove-device"),
    EDIT_CPU(DetailTab.HARDWARE, "processor"),
    EDIT_PINS(DetailTab.HARDWARE, "processor"),
    EDIT_MEMORY(DetailTab.HARDWARE, "memory"),
    EDIT_BOOT(DetailTab.HARDWARE, "boot"),
    EDIT_KERNEL(DetailTab.HARDWARE, "boot"),
    EDIT_SYSTEM(DetailTab.HARDWARE, "firmware"),
    SECURE_BOOT(DetailTab.HARDWARE, "firmware", "edit-system"),
    EDIT_INIT(DetailTab.HARDWARE, "init"),
    ADD_GRAPHICS(DetailTab.HARDWARE),
    ADD_VIDEO(DetailTab.HARDWARE),
    ADD_SOUND(DetailTab.HARDWARE),
    ADD_INPUT(DetailTab.HARDWARE),
    ADD_SERIAL(DetailTab.HARDWARE),
    ADD_CHANNEL(DetailTab.HARDWARE),
    ADD_USB_DEVICE(DetailTab.HARDWARE, "", "add-usb_device"),
    ADD_PCI_DEVICE(DetailTab.HARDWARE, "", "add-pci_device"),
    ADD_SHARED_FOLDER(DetailTab.HARDWARE, "", "add-shared_folder"),
    ADD_MEDIATED_DEVICE(DetailTab.HARDWARE, "", "add-mediated_device"),
    ADD_USB_REDIRECTION(DetailTab.HARDWARE, "", "add-usb_redirection"),
    ADD_PANIC(DetailTab.HARDWARE),
    ADD_TPM(DetailTab.HARDWARE),
    ADD_RNG(DetailTab.HARDWARE),
    ADD_WATCHDOG(DetailTab.HARDWARE),
    ADD_VSOCK(DetailTab.HARDWARE),
    ADD_CONTROLLER(DetailTab.HARDWARE),
    ADD_OTHER(DetailTab.HARDWARE),
    COPY_DISK(DetailTab.BLOCK_JOBS),
    FLATTEN(DetailTab.BLOCK_JOBS),
    MERGE_DOWN(DetailTab.BLOCK_JOBS),
    TAKE_SNAPSHOT(DetailTab.SNAPSHOTS),
    REVERT_SNAPSHOT(DetailTab.SNAPSHOTS),
    DESCRIBE_SNAPSHOT(DetailTab.SNAPSHOTS),
    DELETE_SNAPSHOT(DetailTab.SNAPSHOTS),
    BACK_UP(DetailTab.BACKUPS, "BACKUPS"),
    RESTORE_BACKUP(DetailTab.BACKUPS, "BACKUPS"),
    VERIFY_BACKUP(DetailTab.BACKUPS, "BACKUPS"),
    TEST_RESTORE(DetailTab.BACKUPS, "BACKUPS"),
    COPY_BACKUP(DetailTab.BACKUPS, "BACKUPS"),
    DELETE_BACKUP(DetailTab.BACKUPS, "BACKUPS"),
    SETTLE_BACKUP(DetailTab.BACKUPS, "BACKUPS"),
    CONFIRM_BACKUP(DetailTab.BACKUPS, "CHECKPOINTS"),
    DELETE_CHECKPOINT(DetailTab.BACKUPS, "CHECKPOINTS"),
    APPLY_XML(DetailTab.XML),
    REVERT_XML(DetailTab.XML);

    final DetailTab tab;
    /** The inner page or the row that has the action; empty if the tab always has it. */
    final String place;

    private final String id;

    TabAction(DetailTab tab) {
        this(tab, "");
    }

    TabAction(DetailTab tab, String place) {
        this(tab, place, "");
    }

    TabAction(DetailTab tab, String place, String id) {
        this.tab = tab;
        this.place = place;
        this.id = id;
    }

    public DetailTab tab() {
        return tab;
    }

    /** The id of its command in the tab. */
    public String id() {
        return id.isEmpty() ? word() : id;
    }

    String word() {
        return Words.of(this).replace('_', '-');
    }

    String label() {
        return Messages.of("actions.label", this);
    }

    /** Whether a guest of this kind has it. */
    boolean suits(GuestKind guest) {
        Optional<DeviceKind> added = Stream.of(DeviceKind.values())
                .filter(kind -> name().equals("ADD_" + kind.name()))
                .findFirst();
        return tab.suits(guest)
                && switch (this) {
                    case EDIT_INIT -> guest.has(GuestKind.Feature.INIT);
                    case EDIT_KERNEL, EDIT_PINS, EDIT_EVENTS -> guest.has(GuestKind.Feature.KERNEL);
                    case EDIT_BOOT,
                            EDIT_SYSTEM,
                            SECURE_BOOT,
                            EDIT_PERF,
                            FORWARD_PORT,
                            REMOVE_FORWARDS,
                            MEASURE_DIRTY_RATE,
                            MEMORY_REPORTS -> guest.has(GuestKind.Feature.HARDWARE);
                    case FULL_SCREEN, TYPE_SIZE -> true;
                    default ->
                        tab == DetailTab.CONSOLE
                                ? guest.has(GuestKind.Feature.SCREEN)
                                : added.filter(kind -> !kind.suits(guest)).isEmpty();
                };
    }

    /** These would act on the selected row without confirmation, so their button is only shown and not pressed. */
    boolean needsAChoice() {
        return this == EJECT || this == LINK_UP || this == LINK_DOWN;
    }
}
