package org.virtloom.ui.machine.disks;

import java.util.Optional;
import java.util.function.Supplier;
import javafx.beans.binding.Bindings;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.query.ChoiceQueries;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.device.DevicePair;
import org.virtloom.model.device.DiskBuses;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.edit.Mutation;
import org.virtloom.model.media.ImageHeader;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.machine.devices.DeviceDrafts;
import org.virtloom.ui.machine.editing.Draft;
import org.virtloom.ui.machine.editing.EditContext;
import org.virtloom.ui.machine.editing.SettingFields;

/** The form that changes a disk or drive. */
final class DiskDraft {
    private DiskDraft() {}

    static Draft of(EditContext context, DevicePair pair) {
        XmlElement disk = DeviceDrafts.fresh(context, pair);
        SettingFields fields = new SettingFields(
                context,
                disk,
                DeviceKind.DISK.settings().stream()
                        .filter(setting -> setting != DeviceSetting.DISK_FORMAT
                                || !pair.shown().hasMedia())
                        .toList());
        if (fields.has(DeviceSetting.DISK_FORMAT)) {
            guardFormat(context, disk, fields.get(DeviceSetting.DISK_FORMAT));
        }
        String name = pair.shown().summary();
        Field bus = fields.get(DeviceSetting.DISK_BUS);
        Supplier<String> target =
                () -> DiskBuses.targetOn(bus.text(), name, context.documents().both());
        bus.offer(new DiskBuses(context.configuration(), context.capabilities())
                .offeredFor(disk.attribute("device").orElse("disk")).stream()
                        .map(value -> SettingFields.choice(DeviceSetting.DISK_BUS, value))
                        .toList());
        bus.noting(bus.value()
                .map(unused -> bus.isChanged() ? Messages.get("disks.busChanges", target.get(), bus.text()) : ""));
        return new Draft(pair.shown().title())
                .device(pair.key(), fields)
                .change(() -> bus.isChanged() && !target.get().equals(name)
                        ? Mutation.renameDisk(pair.key(), target.get())
                        : domain -> {});
    }

    // If an image is opened with the wrong format, the first write destroys it.
    private static void guardFormat(EditContext context, XmlElement disk, Field format) {
        StringProperty found = new SimpleStringProperty("");
        BooleanProperty asking = new SimpleBooleanProperty(true);
        Optional<String> pool = disk.childAttribute("source", "pool");
        String image = DomainOutline.diskSource(disk);
        Futures.whenDone(
                context.machine()
                        .host()
                        .read(pool.map(name -> ChoiceQueries.volume(name, image))
                                .orElseGet(() -> ChoiceQueries.volumeAt(image))),
                Runnable::run,
                volume -> {
                    volume.ifPresent(
                            known -> found.set(ImageHeader.of(known, "").driverFormat()));
                    asking.set(false);
                },
                failure -> asking.set(false));
        format.check(text -> {
            if (format.isChanged()) {
                Inputs.require(!asking.get(), Text.of("disks.readingFormat"));
                Inputs.require(!text.isEmpty(), Text.of("common.required"));
                Inputs.require(
                        found.get().isEmpty() || found.get().equals(text), Text.of("disks.otherFormat", found.get()));
            }
        });
        format.noting(Bindings.createStringBinding(
                () -> format.isChanged() && !asking.get()
                        ? found.get().isEmpty()
                                ? Messages.get("disks.formatUnchecked")
                                : Messages.get("disks.formatFits")
                        : "",
                format.value(),
                found,
                asking));
    }
}
