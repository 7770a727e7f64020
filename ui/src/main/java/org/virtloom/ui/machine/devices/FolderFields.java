package org.virtloom.ui.machine.devices;

import java.util.Set;
import java.util.stream.Collectors;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.device.Device;
import org.virtloom.model.device.DeviceDefaults;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.device.SharedFolders;
import org.virtloom.model.os.OsNote;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.Transport;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.machine.editing.EditContext;
import org.virtloom.ui.machine.editing.SettingFields;

/** What the form of a shared folder proposes, checks and explains. */
final class FolderFields {
    private FolderFields() {}

    static XmlElement template(EditContext context) {
        XmlElement folder = context.defaults().of(DeviceKind.SHARED_FOLDER);
        // Before libvirt 10, the session daemon lists virtiofs as supported, but then refuses it.
        HostViewModel host = context.machine().host();
        if (host.uri().filter(uri -> uri.path().equals("/session")).isPresent()
                && host.info().filter(info -> info.isOlderThan(10, 0)).isPresent()) {
            DeviceDefaults.useNineP(folder);
        }
        return folder;
    }

    static void setUp(EditContext context, SettingFields fields) {
        Field folder = fields.get(DeviceSetting.HOST_FOLDER).hint(Messages.get("disks.pathHint"));
        folder.check(HostPaths::requireAbsolute);
        Field target = target(fields);
        target.check(text -> Inputs.require(
                !target.isChanged() || !targets(context).contains(text), Text.of("devices.folder.taken", text)));
        if (!fields.has(DeviceSetting.FOLDER_DRIVER)) {
            target.check(HostPaths::requireAbsolute);
            return;
        }
        Field driver = fields.get(DeviceSetting.FOLDER_DRIVER);
        fields.offerOnly(DeviceSetting.FOLDER_DRIVER, Set.of("virtiofs", "path")::contains);
        ObservableValue<Boolean> virtiofs = driver.isAnyOf("virtiofs");
        // 9p's passthrough mode works only if QEMU runs as root.
        driver.value().subscribe((before, after) -> {
            if (before.equals("virtiofs")) {
                fields.get(DeviceSetting.ACCESS_MODE).value().set("mapped");
            }
        });
        boolean shared = SharedFolders.hasSharedMemory(context.configuration());
        driver.noting(virtiofs.map(chosen -> chosen && !shared ? Messages.get("devices.folder.memory") : ""));
        target.check(text -> {
            if (target.isChanged()) {
                SharedFolders.checkTag(text, virtiofs.getValue());
            }
        });
        boolean windows = OsNote.isWindows(context.configuration());
        target.noting(virtiofs.flatMap(chosen -> target.value()
                .map(tag -> windows
                        ? Messages.get("devices.folder.windows")
                        : tag.isBlank()
                                ? ""
                                : Messages.get("devices.folder.mountWith", SharedFolders.mountCommand(tag, chosen)))));
    }

    static void proposeTarget(EditContext context, SettingFields fields) {
        String above = fields.has(DeviceSetting.CONTAINER_FOLDER) ? "/mnt/" : "";
        Set<String> taken = targets(context).stream()
                .filter(target -> target.startsWith(above))
                .map(target -> target.substring(above.length()))
                .collect(Collectors.toSet());
        Inputs.derive(
                target(fields),
                fields.get(DeviceSetting.HOST_FOLDER),
                folder -> above + SharedFolders.tagFor(folder, taken));
    }

    static void offerBrowsing(EditContext context, SettingFields fields, Prompts prompts) {
        Field folder = fields.get(DeviceSetting.HOST_FOLDER);
        if (context.machine()
                .host()
                .uri()
                .filter(uri -> uri.host().isEmpty() && uri.transport() == Transport.UNIX)
                .isPresent()) {
            folder.helpedBy(Command.always(
                    "browse-folder",
                    Messages.get("devices.folder.browse"),
                    () -> prompts.chooseFolder(
                            folder.label(), chosen -> folder.value().set(chosen.toString()))));
        }
    }

    private static Field target(SettingFields fields) {
        return fields.get(
                fields.has(DeviceSetting.MOUNT_TAG) ? DeviceSetting.MOUNT_TAG : DeviceSetting.CONTAINER_FOLDER);
    }

    private static Set<String> targets(EditContext context) {
        return context.documents().both().stream()
                .flatMap(domain -> Device.allOf(domain).stream())
                .filter(device -> device.xml().name().equals("filesystem"))
                .map(device -> device.get("target/@dir"))
                .collect(Collectors.toSet());
    }
}
