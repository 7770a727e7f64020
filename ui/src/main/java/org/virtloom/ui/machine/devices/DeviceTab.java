package org.virtloom.ui.machine.devices;

import java.util.List;
import java.util.function.Predicate;
import org.virtloom.model.device.Device;
import org.virtloom.model.device.DevicePair;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.machine.editing.Fact;

/** What the Disks and Interfaces tabs provide to their shared view and to the Hardware tab. */
public interface DeviceTab {
    /** A command, its icon, and the devices that it is offered for. */
    record Action(Command command, Look look, Predicate<Device> suits) {
        public Action(Command command, Look look) {
            this(command, look, any -> true);
        }
    }

    /** The available icons. */
    enum Look {
        EDIT,
        XML,
        GROW,
        MOVE,
        LIMIT,
        MEDIUM,
        EJECT,
        LINK,
        FORWARD,
        UNFORWARD,
        COPY,
        REMOVE
    }

    DeviceTableViewModel table();

    List<DeviceTableViewModel.Column> columns();

    /** The titles of the columns that are hidden when the table is narrow, in that order. */
    List<String> spareColumns();

    List<Command> additions();

    /** The first also runs on a double click. */
    List<Action> actions();

    String emptyText();

    default DeviceTableViewModel.Status status(DevicePair device) {
        return table().status(device);
    }

    /** The text below the table for the selected device. */
    String detail(DevicePair device);

    /** A few words that distinguish a device from others of its kind. */
    String summary(DevicePair device);

    /** What is known of a device besides its settings. */
    List<Fact> facts(DevicePair device);
}
