package org.virtloom.ui.machine.devices;

import java.util.EnumSet;
import java.util.List;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Words;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.machine.editing.Editor;

/** The Devices tab: every device, whatever its kind. */
public final class DevicesViewModel implements DeviceTab {
    private final DeviceTableViewModel table;

    public DevicesViewModel(Editor editor) {
        table = new DeviceTableViewModel(editor, device -> true);
    }

    @Override
    public DeviceTableViewModel table() {
        return table;
    }

    @Override
    public List<DeviceTableViewModel.Column> columns() {
        return List.of(
                new DeviceTableViewModel.Column(
                        Messages.get("devices.device"),
                        180,
                        false,
                        device -> device.shown().kindName().toString()),
                new DeviceTableViewModel.Column(
                        Messages.get("common.details"),
                        480,
                        false,
                        device -> device.shown().summary()));
    }

    @Override
    public List<Command> additions() {
        return EnumSet.range(DeviceKind.GRAPHICS, DeviceKind.OTHER).stream()
                .map(kind -> table.editor()
                        .command(
                                "add-" + Words.of(kind),
                                Messages.get("devices.addItem", Messages.of("devices.kind", kind)),
                                context -> DeviceDrafts.add(context, kind)))
                .toList();
    }

    @Override
    public List<Action> actions() {
        return List.of(
                new Action(table.edit(), Look.EDIT),
                new Action(table.editXml(), Look.XML),
                new Action(table.remove(), Look.REMOVE));
    }

    @Override
    public String emptyText() {
        return Messages.get("devices.none");
    }
}
