package org.virtloom.ui.machine.creation;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.operation.create.CloneMachine;
import org.virtloom.model.check.Fix;
import org.virtloom.model.creation.Blueprint;
import org.virtloom.model.creation.ClonePlan;
import org.virtloom.model.creation.CloneSource;
import org.virtloom.model.creation.FreeNames;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.VolumeAction;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.CheckedForm;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Units;

/** The form that clones a machine. */
final class CloneForm {

    final FormViewModel form;
    private final CloneSource source;
    private final Field name;
    private final Field kind = new Field("kind", Messages.get("cloning.kind"), Field.Kind.CHOICE, "full")
            .offer(List.of(
                    new Field.Choice("full", Messages.get("cloning.full")),
                    new Field.Choice("linked", Messages.get("cloning.linked"))));
    private final PoolChoice pool = new PoolChoice();
    private final Map<Field, CloneSource.Disk> disks = new LinkedHashMap<>();

    CloneForm(JobsViewModel jobs, MachineViewModel original, CloneSource source, Consumer<UUID> created) {
        HostViewModel host = original.host();
        this.source = source;
        List<String> taken =
                host.machines().stream().map(MachineViewModel::name).toList();
        name = Inputs.name(new FreeNames(taken).take(source.domain().name() + "-clone", ""), taken::contains);
        for (CloneSource.Disk disk : source.disks()) {
            String obstacle = source.obstacle(disk).toString();
            Field box = Inputs.flag("disk-" + disk.target(), label(disk), true)
                    .check(on ->
                            Inputs.require(on.isEmpty() || obstacle.isEmpty(), Text.of("cloning.untick", obstacle)));
            disks.put(box.noting(box.value().map(on -> on.isEmpty() ? Messages.get("cloning.leftOut") : "")), disk);
        }
        pool.offer(
                source.pools().stream()
                        .filter(each -> each.can(VolumeAction.CLONE_INTO))
                        .toList(),
                each -> disks.values().stream()
                        .anyMatch(disk -> source.storage()
                                .volume(disk.image().source())
                                .filter(volume -> volume.pool().equals(each.name()))
                                .isPresent()));
        ObservableValue<Boolean> anyDisk = Bindings.createBooleanBinding(
                () -> disks.keySet().stream().anyMatch(Field::isOn),
                disks.keySet().stream().map(Field::value).toArray(StringProperty[]::new));
        Stream.of(kind, pool.field).forEach(field -> field.shownWhen(anyDisk));
        List<Field> inputs = Stream.of(Stream.of(name, kind, pool.field), disks.keySet().stream())
                .flatMap(Function.identity())
                .toList();
        CheckedForm<Blueprint, UUID> checked =
                new CheckedForm<>(jobs, host, () -> new CloneMachine(host.connection(), plan()));
        form = new FormViewModel(
                Messages.get("cloning.title", source.domain().name()),
                Messages.get("cloning.intro", source.domain().name()),
                Messages.get("cloning.button"),
                Stream.concat(inputs.stream(), Stream.of(checked.field())).toList(),
                () -> checked.submit().thenApply(outcome -> {
                    outcome.value().ifPresent(created);
                    return outcome;
                }));
        // The survey is already loaded, so checking while the user types needs no call, until a fix makes it outdated.
        Runnable judge = () -> {
            if (!inputs.stream().allMatch(field -> field.problem().isEmpty())) {
                checked.checklist().show(List.of());
            } else if (checked.fixes().hasChangedHost()) {
                checked.checkAfterTyping();
            } else {
                checked.checklist().show(plan().findings());
            }
        };
        checked.fixes()
                .changing(original, original::host)
                .choosing(Fix.Option.FULL_CLONE, fix -> kind.value().set("full"))
                .choosing(Fix.Option.USE_POOL, fix -> pool.field.value().set(fix.subject()))
                .choosing(
                        Fix.Option.LEAVE_OUT_DISK,
                        fix -> disks.forEach((box, disk) -> {
                            if (disk.target().equals(fix.subject())) {
                                box.value().set("");
                            }
                        }));
        inputs.forEach(field -> field.value().subscribe((before, after) -> judge.run()));

        judge.run();
    }

    private ClonePlan plan() {
        return new ClonePlan(
                source,
                name.text(),
                kind.text().equals("linked"),
                pool.orNone(),
                disks.entrySet().stream()
                        .filter(disk -> disk.getKey().isOn())
                        .map(disk -> disk.getValue().target())
                        .collect(Collectors.toSet()));
    }

    private String label(CloneSource.Disk disk) {
        return Messages.get(
                "cloning.disk",
                disk.target(),
                HostPaths.fileName(disk.image().source()),
                source.storage()
                        .volume(disk.image().source())
                        .map(volume -> Units.bytes((double) volume.size().allocation()))
                        .orElseGet(Units::noData));
    }
}
