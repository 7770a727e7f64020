package org.virtloom.ui.machine.devices;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.connection.query.ChoiceQueries;
import org.virtloom.model.device.Device;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.device.DevicePair;
import org.virtloom.model.edit.Mutation;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.text.Messages;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.machine.editing.Draft;
import org.virtloom.ui.machine.editing.EditContext;
import org.virtloom.ui.machine.editing.EditDialog;
import org.virtloom.ui.machine.editing.SettingFields;

/** The forms that add, change and remove a device of any kind. */
public final class DeviceDrafts {
    private DeviceDrafts() {}

    public static Draft add(EditContext context, DeviceKind kind) {
        Draft draft = addition(kind);
        if (kind == DeviceKind.USB_DEVICE || kind == DeviceKind.PCI_DEVICE) {
            return hostDevice(context, kind, draft);
        }
        if (kind == DeviceKind.OTHER) {
            Field xml = xmlField("");
            return draft.intro(Messages.get("devices.xmlIntro"))
                    .fields(List.of(xml))
                    .change(() -> Mutation.addDevice(XmlParser.parse(xml.text())));
        }
        XmlElement template = context.defaults().of(kind);
        return add(context, template, DeviceFields.forNew(context, template));
    }

    /** Adds a device that starts from a template, with the fields for it. */
    public static Draft add(EditContext context, XmlElement template, SettingFields fields) {
        DeviceKind kind = DeviceKind.of(template);
        return addition(kind)
                .intro(
                        context.capabilities().supports(kind)
                                ? intro(context, kind)
                                : Messages.get("devices.unsupported"))
                .fields(fields.fields())
                .change(() -> {
                    XmlElement device = template.copy();
                    fields.differencesFrom(template).writeTo(device);
                    return Mutation.addDevice(device);
                });
    }

    /** With a button to browse for the folder, where the host is this computer. */
    public static Draft addFolder(EditContext context, Prompts prompts) {
        XmlElement template = FolderFields.template(context);
        SettingFields fields = DeviceFields.forNew(context, template);
        FolderFields.offerBrowsing(context, fields, prompts);
        return add(context, template, fields);
    }

    private static Draft addition(DeviceKind kind) {
        return new Draft(Messages.of("devices.addTitle", kind)).button(Messages.get("edit.add"));
    }

    private static String intro(EditContext context, DeviceKind kind) {
        return switch (kind) {
            case MEDIATED_DEVICE -> Messages.get("devices.mediatedIntro");
            case USB_REDIRECTION -> Messages.get("devices.redirectionIntro");
            case PANIC -> Messages.get("devices.panicIntro");
            case SHARED_FOLDER ->
                Messages.get("devices.folder.intro", context.machine().host().name());
            default -> "";
        };
    }

    static Draft edit(EditContext context, DevicePair device) {
        DeviceKind kind = device.shown().kind();
        if (kind == DeviceKind.OTHER) {
            return editXml(context, device);
        }
        SettingFields fields = DeviceFields.of(context, fresh(context, device));
        if (kind == DeviceKind.CONTROLLER) {
            fields.get(DeviceSetting.CONTROLLER_TYPE).lock(Messages.get("devices.typeFixed"));
        }
        return new Draft(device.shown().title()).device(device.key(), fields);
    }

    static Draft limits(EditContext context, DevicePair device) {
        return new Draft(Messages.get("devices.limitsTitle", device.shown().title()))
                .intro(Messages.get("devices.limitsIntro"))
                .device(
                        device.key(),
                        new SettingFields(
                                context,
                                fresh(context, device),
                                device.shown().kind().limits()));
    }

    static Draft editXml(EditContext context, DevicePair device) {
        Field xml = xmlField(fresh(context, device).toTidyXml());
        return new Draft(device.shown().title())
                .about(device.key())
                .following(
                        xml,
                        domain -> Device.find(domain, device.key())
                                .map(found -> found.xml().toTidyXml())
                                .orElse(xml.text()))
                .change(() -> {
                    XmlElement written = XmlParser.parse(xml.text());
                    return xml.isChanged()
                            ? Mutation.onDevice(device.key(), old -> replace(old, written))
                            : domain -> {};
                });
    }

    static Draft remove(DevicePair device) {
        String title = Messages.get("devices.removeTitle", device.shown().title());
        String intro = device.shown().kind() == DeviceKind.DISK
                ? Messages.get("devices.removeDisk")
                : Messages.get("devices.removeOther");
        return new Draft(title)
                .intro(intro)
                .button(Messages.get("devices.removeButton"))
                .about(device.key())
                .change(() -> Mutation.removeDevice(device.key()));
    }

    /** The device from the XML that the form itself has read. */
    public static XmlElement fresh(EditContext context, DevicePair device) {
        return Stream.of(context.documents().savedXml(), context.documents().liveXml())
                .flatMap(Optional::stream)
                .flatMap(domain -> Device.find(domain, device.key()).stream())
                .findFirst()
                .orElse(device.shown())
                .xml();
    }

    // Without its alias a running device would count as another one, and be unplugged and plugged again.
    private static void replace(XmlElement old, XmlElement written) {
        XmlElement replacement = written.copy();
        old.child("alias")
                .filter(alias -> written.child("alias").isEmpty()
                        && !alias.attribute("name").orElse("").startsWith("ua-"))
                .ifPresent(replacement::addCopy);
        old.replaceWith(replacement);
    }

    private static Draft hostDevice(EditContext context, DeviceKind kind, Draft draft) {
        Field choice = new Field("host-device", Messages.get("devices.hostDevice"), Field.Kind.CHOICE, "")
                .hint(Messages.get("devices.pickOne"))
                .required();
        context.load(ChoiceQueries.HOST_DEVICES, devices -> {
            List<Field.Choice> offered = devices.stream()
                    .filter(device -> device.kind() == kind)
                    .map(device -> new Field.Choice(device.deviceXml(), device.address() + "  " + device.description()))
                    .toList();
            choice.offer(
                    offered.isEmpty() ? List.of(new Field.Choice("", Messages.get("devices.hostHasNone"))) : offered);
        });
        return draft.intro(Messages.get("devices.hostDeviceIntro"))
                .fields(List.of(choice))
                .change(() -> Mutation.addDevice(XmlParser.parse(choice.text())));
    }

    private static Field xmlField(String text) {
        return new Field(EditDialog.DEVICE_XML, "", Field.Kind.LINES, text)
                .required()
                .check(XmlParser::parse);
    }
}
