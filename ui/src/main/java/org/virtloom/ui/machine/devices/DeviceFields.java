package org.virtloom.ui.machine.devices;

import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.virtloom.connection.query.ChoiceQueries;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.device.DisplayDevices;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.machine.editing.EditContext;
import org.virtloom.ui.machine.editing.SettingFields;

/** The fields of a device's form, with the choices and checks that depend on its machine. */
final class DeviceFields {
    private DeviceFields() {}

    static SettingFields of(EditContext context, XmlElement device) {
        DeviceKind kind = DeviceKind.of(device);
        SettingFields fields = new SettingFields(context, device, kind.settings(context.kind()));
        switch (kind) {
            case SERIAL, CHANNEL -> backend(context, fields, kind);
            case USB_REDIRECTION -> redirection(context, fields);
            case MEDIATED_DEVICE -> mediated(context, fields.get(DeviceSetting.MEDIATED_UUID));
            case SHARED_FOLDER -> FolderFields.setUp(context, fields);
            default -> {}
        }
        return fields;
    }

    /** For a new device, one answer also changes the proposal for the next field. */
    static SettingFields forNew(EditContext context, XmlElement template) {
        SettingFields fields = of(context, template);
        if (fields.has(DeviceSetting.CONTROLLER_TYPE)) {
            Inputs.derive(
                    fields.get(DeviceSetting.CONTROLLER_MODEL),
                    fields.get(DeviceSetting.CONTROLLER_TYPE),
                    context.defaults()::controllerModel);
        } else if (fields.has(DeviceSetting.HOST_FOLDER)) {
            FolderFields.proposeTarget(context, fields);
        }
        return fields;
    }

    private static void backend(EditContext context, SettingFields fields, DeviceKind kind) {
        boolean spice = kind == DeviceKind.CHANNEL && DisplayDevices.hasSpice(context.configuration());
        fields.offerOnly(DeviceSetting.BACKEND, backend -> spice || !backend.equals("spicevmc"));
        Field backend = fields.get(DeviceSetting.BACKEND);
        Field path = fields.get(DeviceSetting.BACKEND_PATH).hint(Messages.get("disks.pathHint"));
        path.check(text -> {
            // libvirt chooses a path only for a channel's socket.
            boolean automatic = kind == DeviceKind.CHANNEL && backend.text().equals("unix");
            if ((backend.isChanged() || path.isChanged()) && !(automatic && text.isEmpty())) {
                Inputs.require(!text.isBlank(), Text.of("common.required"));
                HostPaths.parse(text);
            }
        });
        path.noting(backend.value().map(type -> type.equals("file") ? Messages.get("devices.fileIsReplaced") : ""));
    }

    private static void redirection(EditContext context, SettingFields fields) {
        fields.get(DeviceSetting.REDIRECTION)
                .check(type -> Inputs.require(
                        !type.equals("spicevmc") || DisplayDevices.hasSpice(context.configuration()),
                        Text.of("devices.needsSpice")));
        fields.get(DeviceSetting.REDIRECTION_PORT).check(text -> LibvirtUri.port(text.strip()));
    }

    private static void mediated(EditContext context, Field uuid) {
        uuid.check(text -> Inputs.require(
                text.matches("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}"), Text.of("devices.badUuid")));
        StringProperty note = new SimpleStringProperty("");
        uuid.noting(note);
        context.load(ChoiceQueries.HOST_DEVICES, devices -> {
            uuid.offer(devices.stream()
                    .filter(device -> device.kind() == DeviceKind.MEDIATED_DEVICE)
                    .map(device -> new Field.Choice(device.address(), device.description() + "  " + device.address()))
                    .toList());
            note.set(uuid.choices().isEmpty() ? Messages.get("devices.noMediated") : "");
        });
    }
}
