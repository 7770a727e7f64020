package org.virtloom.ui.machine.devices;

import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.device.Device;
import org.virtloom.model.device.DeviceKind;

/** The icons for devices and their actions. */
public final class DeviceIcons {
    private DeviceIcons() {}

    public static Ikon of(Device device) {
        return switch (device.kind()) {
            case DISK ->
                !device.hasMedia()
                        ? Feather.HARD_DRIVE
                        : device.get("@device").equals("cdrom") ? Feather.DISC : Feather.SAVE;
            case INPUT -> device.get("@type").equals("keyboard") ? Feather.TYPE : of(DeviceKind.INPUT);
            case OTHER ->
                switch (device.xml().name()) {
                    case "console", "parallel" -> Feather.TERMINAL;
                    case "memballoon", "memory", "shmem" -> Feather.LAYERS;
                    case "audio" -> Feather.SPEAKER;
                    case "hub" -> Feather.CORNER_UP_RIGHT;
                    case "smartcard" -> Feather.CREDIT_CARD;

                    case "emulator" -> Feather.SETTINGS;
                    default -> Feather.BOX;
                };
            default -> of(device.kind());
        };
    }

    public static Ikon of(DeviceKind kind) {
        return switch (kind) {
            case DISK -> Feather.HARD_DRIVE;
            case INTERFACE -> Feather.SHARE_2;
            case GRAPHICS -> Feather.MONITOR;
            case VIDEO -> Feather.IMAGE;
            case SOUND -> Feather.VOLUME_2;
            case INPUT -> Feather.MOUSE_POINTER;
            case SERIAL -> Feather.TERMINAL;
            case CHANNEL -> Feather.MESSAGE_SQUARE;
            case USB_DEVICE -> Feather.SMARTPHONE;
            case PCI_DEVICE -> Feather.SERVER;
            case SHARED_FOLDER -> Feather.FOLDER;
            case MEDIATED_DEVICE -> Feather.PIE_CHART;
            case USB_REDIRECTION -> Feather.CORNER_UP_RIGHT;
            case PANIC -> Feather.BELL;
            case TPM -> Feather.SHIELD;
            case RNG -> Feather.SHUFFLE;
            case WATCHDOG -> Feather.EYE;
            case VSOCK -> Feather.RADIO;
            case CONTROLLER -> Feather.GIT_MERGE;
            case OTHER -> Feather.CODE;
        };
    }

    public static Ikon of(DeviceTab.Look look) {
        return switch (look) {
            case EDIT -> Feather.EDIT_2;
            case XML -> Feather.CODE;
            case GROW -> Feather.MAXIMIZE_2;
            case MOVE -> Feather.ARROW_RIGHT_CIRCLE;
            case LIMIT -> Feather.SLIDERS;
            case MEDIUM -> Feather.DISC;
            case EJECT -> Feather.LOG_OUT;
            case LINK -> Feather.LINK;
            case FORWARD -> Feather.LOG_IN;
            case UNFORWARD -> Feather.X;
            case COPY -> Feather.COPY;
            case REMOVE -> Feather.TRASH_2;
        };
    }
}
