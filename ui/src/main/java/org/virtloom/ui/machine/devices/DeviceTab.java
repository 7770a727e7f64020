package org.virtloom.ui.machine.devices;

import java.util.List;
import org.virtloom.model.device.DevicePair;
import org.virtloom.ui.kit.Command;

/** What the Disks, Interfaces and Devices tabs each tell the view that they share. */
public interface DeviceTab {
    /** A command and how it is pictured. */
    record Action(Command command, Look look) {}

    /** The pictures on offer. */
    enum Look {
        EDIT,
        XML,
        GROW,
        LIMIT,
        MEDIUM,
        EJECT,
        LINK,
        REMOVE
    }

    DeviceTableViewModel table();

    List<DeviceTableViewModel.Column> columns();

    /** One command makes a button; several make a menu. */
    List<Command> additions();

    /** The first also runs on a double click. */
    List<Action> actions();

    String emptyText();

    default DeviceTableViewModel.Status status(DevicePair device) {
        return table().status(device);
    }

    /** What stands under the table for the selected device. */
    default String detail(DevicePair device) {
        return table().settingsOf(device);
    }
}
