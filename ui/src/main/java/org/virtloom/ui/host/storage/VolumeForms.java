package org.virtloom.ui.host.storage;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;
import javafx.beans.property.SimpleBooleanProperty;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.storage.Gibibytes;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.PoolDetails;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.host.items.DeletionDoubts;
import org.virtloom.ui.host.items.HostJob;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.host.items.ItemsViewModel;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Units;

/** The forms that make, copy, grow and destroy volumes. */
record VolumeForms(HostScope scope, ItemsViewModel<PoolDetails> pools, ItemsViewModel<VolumeRow> volumes) {
    static Predicate<String> takenIn(ItemsViewModel<VolumeRow> volumes) {
        return name ->
                volumes.all().stream().anyMatch(row -> row.volume().name().equals(name));
    }

    void create(PoolDetails pool) {
        boolean files = pool.pool().holdsFiles();
        Field name = Inputs.name("", takenIn(volumes));
        Field size = Inputs.text("size", Messages.get("disks.size"), "20").check(Gibibytes::parse);
        Field format = new Field("format", Messages.get("disks.format"), Field.Kind.CHOICE, "qcow2")
                .offer(List.of(Field.Choice.of("qcow2"), Field.Choice.of("raw")))
                .shownWhen(new SimpleBooleanProperty(files));
        scope.prompts()
                .fill(new FormViewModel(
                        Messages.get("storage.newVolumeIn", pool.name()),
                        room(pool),
                        Messages.get("resources.create"),
                        List.of(name, size, format),
                        () -> {
                            NewVolume wanted = new NewVolume(
                                    pool.name(), name.text(), Gibibytes.parse(size.text()), files ? format.text() : "");
                            List<String> virsh = new ArrayList<>(List.of(
                                    "vol-create-as",
                                    "--pool",
                                    pool.name(),
                                    "--name",
                                    wanted.name(),
                                    wanted.capacityBytes() + "B"));
                            if (files) {
                                virsh.addAll(List.of("--allocation", "0", "--format", wanted.format()));
                            }
                            return scope.start(
                                            new HostJob(
                                                    Messages.get("storage.createVolume", wanted.name()),
                                                    Messages.get("resources.created"),
                                                    List.of(virsh)),
                                            driver -> new Volumes(driver).create(wanted))
                                    .thenRun(() -> volumes.select(wanted.name()));
                        }));
    }

    List<Pool> cloneTargets(Volume volume) {
        List<Pool> active = pools.all().stream()
                .filter(pool -> pool.standing().active())
                .map(PoolDetails::pool)
                .toList();
        return active.stream()
                .filter(from -> from.name().equals(volume.pool()))
                .flatMap(from -> active.stream().filter(into -> into.canCloneFrom(from)))
                .toList();
    }

    void copy(VolumeRow row) {
        Volume volume = row.volume();
        Map<String, Pool> targets = new LinkedHashMap<>();
        cloneTargets(volume).forEach(target -> targets.put(target.name(), target));
        boolean layered = targets.values().stream().anyMatch(Pool::isNetworked);
        Field pool = new Field(
                        "pool",
                        Messages.get("disks.pool"),
                        Field.Kind.CHOICE,
                        targets.containsKey(volume.pool()) ? volume.pool() : "")
                .required()
                .offer(targets.keySet().stream().map(Field.Choice::of).toList());
        Field name = Inputs.name(
                volume.name().replaceFirst("(\\.\\w+)?$", "-clone$1"),
                text -> pool.text().equals(volume.pool()) && takenIn(volumes).test(text));
        String title = Messages.get("storage.cloneVolume", volume.name());
        scope.prompts()
                .fill(new FormViewModel(
                        title,
                        layered ? Messages.get("storage.cloneLayeredText") : Messages.get("storage.cloneText"),
                        Messages.get("storage.cloneButton"),
                        List.of(name, pool),
                        () -> {
                            Pool into = requireNonNull(targets.get(pool.text()));
                            String wanted = name.text();
                            HostJob job = into.name().equals(volume.pool())
                                    ? HostJob.of(
                                            title,
                                            Messages.get("storage.cloned"),
                                            "vol-clone",
                                            "--pool",
                                            volume.pool(),
                                            "--vol",
                                            volume.name(),
                                            "--newname",
                                            wanted)
                                    : HostJob.of(
                                            title,
                                            Messages.get("storage.cloned"),
                                            "vol-create-from",
                                            "--pool",
                                            into.name(),
                                            "FILE",
                                            "--vol",
                                            volume.name(),
                                            "--inputpool",
                                            volume.pool());
                            return scope.startApart(job, driver -> new Volumes(driver).copy(volume, into, wanted));
                        }));
    }

    void grow(VolumeRow row) {
        Volume volume = row.volume();
        String now = Gibibytes.of(volume.size().capacity());
        Field size = Inputs.text("size", Messages.get("disks.newSize"), now)
                .check(text -> Inputs.require(
                        Gibibytes.parse(text) >= volume.size().capacity(), Text.of("edit.noShrink", now)));
        String title = Messages.get("storage.growVolume", volume.name());
        scope.prompts()
                .fill(new FormViewModel(
                        title, Messages.get("disks.growIntro"), Messages.get("disks.growButton"), List.of(size), () -> {
                            long bytes = Gibibytes.parse(size.text());
                            return size.isChanged()
                                    ? scope.start(
                                            HostJob.of(
                                                    title,
                                                    Messages.get("disks.grown", Units.bytes((double) bytes)),
                                                    "vol-resize",
                                                    "--pool",
                                                    volume.pool(),
                                                    "--vol",
                                                    volume.name(),
                                                    bytes + "B"),
                                            driver -> new Volumes(driver).grow(volume, bytes))
                                    : completedFuture(Done.DONE);
                        }));
    }

    void wipe(VolumeRow row) {
        Volume volume = row.volume();
        HostJob job = HostJob.of(
                Messages.get("storage.wipeVolume", volume.name()),
                Messages.get("storage.wiped"),
                "vol-wipe",
                "--pool",
                volume.pool(),
                "--vol",
                volume.name());
        destroy(
                job,
                Messages.get("storage.wipeText", volume.path()),
                Messages.get("storage.wipeButton"),
                accepted -> scope.startApart(job, driver -> new Volumes(driver).wipe(volume, accepted)));
    }

    void delete(VolumeRow row) {
        Volume volume = row.volume();
        HostJob job = HostJob.of(
                Messages.get("storage.deleteVolume", volume.name()),
                Messages.get("resources.deleted"),
                "vol-delete",
                "--pool",
                volume.pool(),
                "--vol",
                volume.name());
        destroy(
                job,
                Messages.get("storage.deleteText", volume.path()),
                Messages.get("resources.deleteButton"),
                accepted -> scope.start(job, driver -> new Volumes(driver).delete(volume, accepted)));
    }

    static String room(PoolDetails pool) {
        return pool.capacity() == 0
                ? ""
                : Messages.get("storage.room", pool.name(), Units.bytes((double)
                        pool.pool().availableBytes()));
    }

    private void destroy(
            HostJob job, String consequence, String button, Function<Set<Text>, CompletableFuture<Done>> work) {
        DeletionDoubts doubts = new DeletionDoubts();
        scope.prompts()
                .fill(new FormViewModel(
                                job.title(),
                                consequence,
                                button,
                                List.of(doubts.field()),
                                () -> doubts.watching(work.apply(doubts.accepted())))
                        .destructive());
    }
}
