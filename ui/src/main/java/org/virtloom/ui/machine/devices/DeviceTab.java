package org.virtloom.ui.machine.devices;

import java.util.List;
import java.util.function.Predicate;
import org.virtloom.model.device.Device;
import org.virtloom.model.device.DevicePair;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.machine.editing.Fact;

/** What the Disks and Interfaces tabs each tell the view that they share, and the Hardware tab. */
public interface DeviceTab {
    /** A command, how it is pictured, and the devices that it is offered for. */
    record Action(Command command, Look look, Predicate<Device> suits) {
        public Action(Command command, Look look) {
            this(command, look, any -> true);
        }
    }

    /** The pictures on offer. */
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

    /** The titles of the columns that give way when the table is narrow, in that order. */
    List<String> spareColumns();

    List<Command> additions();

    /** The first also runs on a double click. */
    List<Action> actions();

    String emptyText();

    default DeviceTableViewModel.Status status(DevicePair device) {
        return table().status(device);
    }

    /** What stands under the table for the selected device. */
    String detail(DevicePair device);

    /** What tells a device from the others of its kind, in a few words. */
    String summary(DevicePair device);

    /** What is known of a device besides its settings. */
    List<Fact> facts(DevicePair device);
}
