package org.virtloom.ui.machine.disks;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import org.controlsfx.control.action.Action;
import org.virtloom.connection.api.domain.DiskImages;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.device.Device;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.device.DevicePair;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.DiskError;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.edit.Mutation;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.stats.Metric;
import org.virtloom.model.storage.Gibibytes;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.ShellWords;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.host.storage.VolumePicker;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.machine.devices.DeviceDrafts;
import org.virtloom.ui.machine.devices.DeviceTab;
import org.virtloom.ui.machine.devices.DeviceTableViewModel;
import org.virtloom.ui.machine.devices.DeviceTableViewModel.Column;
import org.virtloom.ui.machine.devices.Refresh;
import org.virtloom.ui.machine.editing.Draft;
import org.virtloom.ui.machine.editing.EditContext;
import org.virtloom.ui.machine.editing.Editor;
import org.virtloom.ui.machine.editing.SettingFields;

/** The Disks tab. */
public final class DisksViewModel implements DeviceTab {
    /** What only the host can say about a disk. */
    private record Image(Optional<ImageSize> size, List<Disks.Image> chain, Optional<DiskError> error) {}

    private final DeviceTableViewModel table;
    private final Prompts prompts;
    private final VolumePicker picker;
    private final Refresh<Map<String, Image>> images;

    public DisksViewModel(Editor editor, Prompts prompts, VolumePicker picker, ObservableValue<Boolean> showing) {
        this.picker = picker;
        this.prompts = prompts;
        table = new DeviceTableViewModel(editor, device -> device.kind() == DeviceKind.DISK);
        images = new Refresh<>(table, showing, () -> {
            Map<String, List<Disks.Image>> chains = new HashMap<>();
            table.rows()
                    .forEach(disk -> chains.put(
                            disk.shown().summary(), Disks.chain(disk.shown().xml())));
            return (driver, domain) -> read(new DiskImages(driver), domain, chains);
        });
    }

    @Override
    public DeviceTableViewModel table() {
        return table;
    }

    @Override
    public List<Column> columns() {
        return List.of(
                new Column(
                        Messages.get("disks.target"),
                        70,
                        false,
                        disk -> disk.shown().summary()),
                new Column(
                        Messages.get("disks.bus"),
                        65,
                        false,
                        disk -> disk.shown().get("target/@bus")),
                new Column(
                        Messages.get("disks.source"),
                        240,
                        false,
                        disk -> Disks.chain(disk.shown().xml()).stream()
                                .findFirst()
                                .map(Disks.Image::source)
                                .orElse(Messages.get("disks.noMedium"))),
                new Column(
                        Messages.get("disks.format"),
                        70,
                        false,
                        disk -> disk.shown().get("driver/@type")),
                new Column(Messages.get("disks.capacity"), 80, true, disk -> size(disk, ImageSize::capacity)),
                new Column(Messages.get("disks.allocation"), 85, true, disk -> size(disk, ImageSize::allocation)),
                new Column(
                        Messages.get("disks.read"),
                        85,
                        true,
                        disk -> Units.bytesPerSecond(table.figure(disk, Metric.DISK_READ_BYTES))),
                new Column(
                        Messages.get("disks.write"),
                        85,
                        true,
                        disk -> Units.bytesPerSecond(table.figure(disk, Metric.DISK_WRITE_BYTES))),
                new Column(Messages.get("disks.latency"), 75, true, this::latency));
    }

    @Override
    public List<Command> additions() {
        return List.of(table.editor()
                .command("add-disk", Messages.get("disks.add"), context -> new NewDisk(context, picker).draft()));
    }

    @Override
    public List<Action> actions() {
        Command medium = table.onSelected(
                "change-medium",
                Messages.get("disks.changeMedium"),
                DisksViewModel::driveObstacle,
                disk -> table.editor().open(context -> mediumDraft(context, disk)));
        Command eject = table.onSelected(
                "eject",
                Messages.get("disks.eject"),
                disk -> disk.shown().hasMedia()
                                && Disks.chain(disk.shown().xml()).isEmpty()
                        ? Messages.get("disks.alreadyEmpty")
                        : driveObstacle(disk),
                disk -> table.editor()
                        .applyNow(
                                Messages.get("disks.ejectJob", disk.shown().summary()),
                                Mutation.onDevice(disk.key(), drive -> DeviceSetting.MEDIUM.write(drive, ""))));
        return List.of(
                new Action(table.edit(), Look.EDIT),
                new Action(
                        table.onSelected("grow", Messages.get("disks.grow"), this::growthObstacle, this::grow),
                        Look.GROW),
                new Action(table.limit(), Look.LIMIT),
                new Action(medium, Look.MEDIUM),
                new Action(eject, Look.EJECT),
                new Action(table.remove(), Look.REMOVE));
    }

    @Override
    public String emptyText() {
        return Messages.get("performance.noDisks");
    }

    @Override
    public DeviceTableViewModel.Status status(DevicePair disk) {
        // QEMU keeps a disk's last error after the machine has resumed.
        boolean current = table.machine()
                .filter(machine -> machine.domain().status().reason() == StateReason.IO_ERROR)
                .isPresent();
        return image(disk)
                .flatMap(Image::error)
                .filter(error -> current || table.status(disk).text().isEmpty())
                .map(error -> current
                        ? new DeviceTableViewModel.Status(Messages.of("disks.error", error), Tone.BAD)
                        : new DeviceTableViewModel.Status(Messages.of("disks.pastError", error), Tone.NEUTRAL))
                .orElseGet(() -> table.status(disk));
    }

    @Override
    public String detail(DevicePair disk) {
        List<Disks.Image> chain = image(disk)
                .map(Image::chain)
                .orElseGet(() -> Disks.chain(disk.shown().xml()));
        String images = chain.stream()
                .map(image -> image.format().isEmpty()
                        ? image.source()
                        : Messages.get("disks.image", image.source(), image.format()))
                .collect(Collectors.joining("  →  "));
        return ((chain.size() > 1 ? Messages.get("disks.chain", images) : images) + "\n" + table.settingsOf(disk))
                .strip();
    }

    private static CompletableFuture<Map<String, Image>> read(
            DiskImages host, Domain domain, Map<String, List<Disks.Image>> chains) {
        CompletableFuture<Map<String, DiskError>> errors = domain.state().isActive()
                ? Futures.orElse(host.errors(domain), refusal -> true, Map.of())
                : completedFuture(Map.of());
        return errors.thenCompose(failing -> {
            Map<String, Image> images = new ConcurrentHashMap<>();
            // One disk after another, which leaves the connection's slow lane to the user.
            CompletableFuture<?> work = completedFuture(Done.DONE);
            for (Map.Entry<String, List<Disks.Image>> disk : chains.entrySet()) {
                if (!disk.getValue().isEmpty()) {
                    Optional<DiskError> error = Optional.ofNullable(failing.get(disk.getKey()));
                    work = work.thenCompose(unused -> read(host, domain, disk.getKey(), disk.getValue(), error))
                            .thenAccept(image -> images.put(disk.getKey(), image));
                }
            }
            return work.thenApply(unused -> images);
        });
    }

    private static CompletableFuture<Image> read(
            DiskImages host, Domain domain, String target, List<Disks.Image> known, Optional<DiskError> error) {
        // Only a running domain's document lists the whole chain.
        CompletableFuture<List<Disks.Image>> behind = domain.state().isActive()
                ? completedFuture(List.of())
                : host.behind(known.get(known.size() - 1).source());
        return Futures.orElse(
                        host.size(domain, target).thenApply(Optional::of), refusal -> true, Optional.<ImageSize>empty())
                .thenCombine(
                        behind,
                        (size, rest) -> new Image(
                                size,
                                Stream.concat(known.stream(), rest.stream()).toList(),
                                error));
    }

    private Optional<Image> image(DevicePair disk) {
        return images.latest().map(known -> known.get(disk.shown().summary()));
    }

    private String size(DevicePair disk, ToLongFunction<ImageSize> figure) {
        return image(disk)
                .flatMap(Image::size)
                .map(size -> Units.bytes((double) figure.applyAsLong(size)))
                .orElse(Units.noData());
    }

    private String latency(DevicePair disk) {
        double millis = table.figure(disk, Metric.DISK_READ_NANOS, Metric.DISK_WRITE_NANOS)
                / table.figure(disk, Metric.DISK_READS, Metric.DISK_WRITES)
                / 1e6;
        return Double.isFinite(millis) ? Messages.get("disks.millis", Units.number(millis)) : Units.noData();
    }

    private static String driveObstacle(DevicePair disk) {
        return disk.shown().hasMedia() ? "" : Messages.get("disks.notADrive");
    }

    private Draft mediumDraft(EditContext context, DevicePair drive) {
        SettingFields fields =
                new SettingFields(context, DeviceDrafts.fresh(context, drive), List.of(DeviceSetting.MEDIUM));
        Field medium = fields.get(DeviceSetting.MEDIUM);
        // A network volume has no path, so the field only stands for it.
        Map<String, Disks.Source> networked = new HashMap<>();
        medium.hint(Messages.get("disks.pathHint"))
                .check(text -> NewDisk.checkPath(networked.containsKey(text) || !medium.isChanged() ? "" : text))
                .helpedBy(picker.browse(context.machine().host(), ".iso", picked -> {
                    if (picked.pool().isNetworked()) {
                        networked.put(picked.name(), picked.source());
                    }
                    medium.value().set(picked.name());
                }));
        context.suggest(medium, HostChoices::mediaImages);
        return new Draft(drive.shown().title()).device(drive.key(), fields).change(() -> {
            Optional<Disks.Source> source = Optional.ofNullable(networked.get(medium.text()));
            return Mutation.onDevice(drive.key(), element -> source.ifPresent(known -> known.writeTo(element)));
        });
    }

    private String growthObstacle(DevicePair disk) {
        if (disk.shown().hasMedia()
                || !DeviceSetting.READ_ONLY.read(disk.shown().xml()).isEmpty()) {
            return Messages.get("disks.readOnly");
        }
        if (table.machine().filter(machine -> machine.domain().managedSave()).isPresent()) {
            return Messages.get("disks.hasSavedState");
        }
        // A running machine can still be told of a device that was grown on the host.
        if (disk.shown().get("@type").equals("block")
                && table.machine()
                        .filter(machine -> machine.domain().state().isActive())
                        .isEmpty()) {
            return Messages.get("disks.growDevice");
        }
        return image(disk).flatMap(Image::size).isPresent() ? "" : Messages.get("disks.sizeUnknown");
    }

    private void grow(DevicePair pair) {
        MachineViewModel machine = table.machine().orElseThrow();
        Domain domain = machine.domain();
        Device device = pair.shown();
        DomainOutline.Disk disk =
                new DomainOutline.Disk(device.summary(), "disk", DomainOutline.diskSource(device.xml()));
        String pool = device.get("source/@pool");
        long capacity = image(pair).flatMap(Image::size).orElseThrow().capacity();
        Field size = new Field("size", Messages.get("disks.newSize"), Field.Kind.TEXT, Gibibytes.of(capacity))
                .check(text -> {
                    if (Gibibytes.parse(text) < capacity) {
                        throw new InputException(Text.of("edit.noShrink", Gibibytes.of(capacity)));
                    }
                });
        String title = Messages.get("edit.formTitle", domain.name(), Messages.get("disks.growTitle", disk.target()));
        prompts.fill(new FormViewModel(
                title, Messages.get("disks.growIntro"), Messages.get("disks.growButton"), List.of(size), () -> {
                    long bytes = Gibibytes.parse(size.text());
                    Function<LibvirtUri, String> virsh = uri -> domain.state().isActive()
                            ? VirshCommand.on(uri, domain, List.of("blockresize", disk.target(), bytes + "B"))
                            : ShellWords.join(Stream.concat(
                                            Stream.of(
                                                    "virsh",
                                                    "-c",
                                                    uri.toString(),
                                                    "vol-resize",
                                                    "--vol",
                                                    disk.source(),
                                                    bytes + "B"),
                                            pool.isEmpty() ? Stream.empty() : Stream.of("--pool", pool))
                                    .toList());
                    return size.isChanged()
                            ? table.editor()
                                    .jobs()
                                    .start(
                                            machine,
                                            title,
                                            done -> Messages.get("disks.grown", Units.bytes((double) bytes)),
                                            virsh,
                                            driver -> new DiskImages(driver).grow(domain, disk, pool, bytes))
                            : completedFuture(Done.DONE);
                }));
    }
}
