package org.virtloom.ui.host.storage;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import javafx.beans.property.SimpleBooleanProperty;
import org.virtloom.connection.operation.storage.CloneVolume;
import org.virtloom.connection.operation.storage.CreateVolume;
import org.virtloom.connection.operation.storage.DestroyVolume;
import org.virtloom.connection.operation.storage.GrowVolume;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.storage.Gibibytes;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.PoolDetails;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.jobs.CheckedForm;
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
                            return scope.submit(
                                    new CreateVolume(scope.connection(), wanted),
                                    Accepted.NONE,
                                    () -> volumes.select(wanted.name()));
                        }));
    }

    List<Pool> cloneTargets(Volume volume) {
        List<Pool> active = pools.all().stream()
                .filter(pool -> pool.state().active())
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
                        () -> scope.submit(
                                new CloneVolume(scope.connection(), volume, pool.text(), name.text()), Accepted.NONE)));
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
                        title,
                        Messages.get("disks.growIntro"),
                        Messages.get("disks.growButton"),
                        List.of(size),
                        () -> size.isChanged()
                                ? scope.submit(
                                        new GrowVolume(scope.connection(), volume, Gibibytes.parse(size.text())),
                                        Accepted.NONE)
                                : completedFuture(Done.DONE)));
    }

    void wipe(VolumeRow row) {
        destroy(
                DestroyVolume.wiping(scope.connection(), row.volume()),
                Messages.get("storage.wipeText", row.volume().path()),
                Messages.get("storage.wipeButton"));
    }

    void delete(VolumeRow row) {
        destroy(
                DestroyVolume.deleting(scope.connection(), row.volume()),
                Messages.get("storage.deleteText", row.volume().path()),
                Messages.get("resources.deleteButton"));
    }

    static String room(PoolDetails pool) {
        return pool.capacity() == 0
                ? ""
                : Messages.get("storage.room", pool.name(), Units.bytes((double)
                        pool.pool().availableBytes()));
    }

    private void destroy(DestroyVolume operation, String consequence, String button) {
        CheckedForm<Done, Done> checks = new CheckedForm<>(scope.jobs(), scope.host(), () -> operation);
        checks.check();
        scope.prompts()
                .fill(new FormViewModel(
                                operation.description().title().toString(),
                                consequence,
                                button,
                                List.of(checks.field()),
                                () -> scope.jobs().outcomeOf(scope.rereadingAfter(checks.start(operation))))
                        .destructive());
    }
}
