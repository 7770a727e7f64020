package org.virtloom.ui.machine.restore;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.power.ChangePower;
import org.virtloom.connection.operation.restore.RestoreDisks;
import org.virtloom.connection.operation.restore.RestoreMachine;
import org.virtloom.connection.operation.restore.StoredBackup;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.check.Fix;
import org.virtloom.model.creation.FreeNames;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.restore.DiskPlaces;
import org.virtloom.model.restore.RestoreRequest;
import org.virtloom.model.restore.RestoredDisk;
import org.virtloom.model.text.DateAndTime;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.CheckedForm;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Units;

/** The restore wizard: what is restored and where to, and then its plan and its checks. */
final class RestoreViewModel {
    /** What the backup is restored as. */
    enum Mode {
        SAME,
        NEW,
        DISK
    }

    final BooleanProperty reviewing = new SimpleBooleanProperty();
    final Field mode;
    final Field start = Inputs.flag("start", Messages.get("restore.form.start"), false);
    final List<Field> choices;
    final CheckedForm<RestoreMachine.Plan, UUID> machineChecks;
    final CheckedForm<List<RestoredDisk>, List<String>> diskChecks;
    final FormViewModel form;
    private final JobsViewModel jobs;
    private final Optional<HostViewModel> holder;
    private final BackupSet set;
    private final List<Backup> points;
    private final Field point;
    private final Field name;
    private final Field disk = new Field("disk", Messages.get("restore.form.disk"), Field.Kind.CHOICE, "").required();
    private final Field checksums = Inputs.flag("checksums", Messages.get("restore.form.checksums"), true);
    private final Destination destination;
    private final Consumer<MachineViewModel> restored;

    /** {@code holder} is empty for a backup on this computer. */
    RestoreViewModel(
            List<HostViewModel> hosts,
            JobsViewModel jobs,
            Optional<HostViewModel> holder,
            BackupSet set,
            Backup backup,
            Consumer<MachineViewModel> restored) {
        this.jobs = jobs;
        this.holder = holder;
        this.set = set;
        this.restored = restored;
        points = set.of(backup.machine());
        point = new Field(
                        "point",
                        Messages.get("restore.form.point"),
                        Field.Kind.CHOICE,
                        backup.name().toString())
                .offer(points.stream()
                        .sorted(Comparator.comparing(Backup::time).reversed())
                        .map(each -> new Field.Choice(each.name().toString(), new DateAndTime(each.time()).toString()))
                        .toList());
        destination = new Destination(hosts, holder, DiskPlaces::isUsable, Messages.get("restore.form.oldPlaces"));
        mode = Inputs.choice(
                "mode",
                Messages.get("restore.form.mode"),
                List.of(Mode.values()),
                each -> Messages.of("restore.form.as", each));
        mode.noting(Bindings.createStringBinding(() -> remark(hosts), mode.value(), destination.host.value()));
        name = Inputs.name(
                        new FreeNames(namesOnHost()).take(backup.machineName() + "-restored", ""),
                        wanted -> namesOnHost().contains(wanted))
                .shownWhen(mode.isAnyOf(Mode.NEW.name()));
        disk.shownWhen(mode.isAnyOf(Mode.DISK.name()));
        Stream.of(start, destination.network)
                .forEach(field -> field.shownWhen(mode.isAnyOf(Mode.SAME.name(), Mode.NEW.name())));
        point.value().subscribe(chosen -> offerDisks());
        choices = List.of(point, mode, name, disk, destination.host, destination.pool, destination.network, checksums);

        machineChecks = new CheckedForm<>(jobs, destination::host, this::restoreMachine).following(choices);
        diskChecks = new CheckedForm<>(jobs, destination::host, this::restoreDisk).following(choices);
        machineChecks.fixes().choosing(Fix.Option.USE_NAME, fix -> {
            name.value().set(fix.subject());
            mode.value().set(Mode.NEW.name());
        });
        reviewing.subscribe(unused -> {
            machineOn(destination.host())
                    .ifPresent(present -> machineChecks.fixes().changing(present, present::host));
            machineChecks.check();
            diskChecks.check();
        });
        form = new FormViewModel(
                Messages.get("restore.form.title", backup.machineName()),
                "",
                Messages.get("restore.form.button"),
                Stream.concat(choices.stream(), Stream.of(machineChecks.field(), diskChecks.field()))
                        .toList(),
                this::submit);
    }

    Command next() {
        return new Command(
                "wizard-next",
                Messages.get("common.next"),
                Bindings.createStringBinding(
                        () -> choices.stream()
                                .map(Field::problem)
                                .filter(problem -> !problem.isEmpty())
                                .findFirst()
                                .orElse(""),
                        form.edited().changes()),
                () -> {});
    }

    Command restore() {
        return new Command(
                "submit",
                form.button(),
                Bindings.createStringBinding(
                        () -> {
                            if (form.busy().getValue()) {
                                return Messages.get("jobs.working");
                            }
                            return form.isValid() ? "" : Messages.get("restore.form.held");
                        },
                        form.busy(),
                        form.edited().changes()),
                form::submit);
    }

    /** What the restore makes, a line for each thing. */
    ObservableValue<List<Text>> planLines() {
        return Bindings.createObjectBinding(
                () -> Stream.concat(
                                machineChecks.plan().getValue().stream()
                                        .flatMap(plan -> Stream.concat(
                                                Stream.of(Text.of(
                                                        "restore.plan.machine",
                                                        plan.restored().name(),
                                                        destination.host().name())),
                                                plan.words().stream())),
                                diskChecks.plan().getValue().stream()
                                        .flatMap(List::stream)
                                        .map(RestoredDisk::words))
                        .toList(),
                machineChecks.plan(),
                diskChecks.plan());
    }

    private CompletableFuture<?> submit() throws InputException {
        if (is(Mode.DISK)) {
            return RestoreCommands.untilBegun(jobs, diskChecks.start(restoreDisk()));
        }
        HostViewModel host = destination.host();
        boolean starts = start.isOn();
        Job<UUID> job = machineChecks.start(restoreMachine());
        Futures.whenDone(
                jobs.outcomeOf(job),
                Runnable::run,
                outcome -> outcome.value()
                        .filter(uuid -> starts)
                        .ifPresent(uuid -> RestoreCommands.when(
                                host, machine -> machine.domain().uuid().equals(uuid), machine -> {
                                    jobs.start(
                                            machine,
                                            new ChangePower(
                                                    host.connection(), machine.domain(), LifecycleAction.START));
                                    restored.accept(machine);
                                })),
                never -> {});
        return RestoreCommands.untilBegun(jobs, job);
    }

    private RestoreMachine restoreMachine() throws InputException {
        Inputs.require(reviewing.get() && !is(Mode.DISK), Text.NONE);
        return new RestoreMachine(
                destination.host().connection(),
                stored(),
                new RestoreRequest(Inputs.entered(name), destination.pool(), destination.network(), checksums.isOn()));
    }

    private RestoreDisks restoreDisk() throws InputException {
        Inputs.require(reviewing.get() && is(Mode.DISK), Text.NONE);
        return new RestoreDisks(
                destination.host().connection(),
                stored().holder(),
                backup().machineName(),
                stored().chains().stream()
                        .filter(chain -> chain.target().equals(disk.text()))
                        .toList(),
                destination.pool(),
                checksums.isOn());
    }

    private String remark(List<HostViewModel> hosts) {
        String elsewhere = hosts.stream()
                .filter(host -> is(Mode.SAME)
                        && !host.equals(destination.host())
                        && machineOn(host).isPresent())
                .findFirst()
                .map(host -> " " + Messages.get("restore.form.elsewhere", host.name()))
                .orElse("");
        return Messages.of("restore.form.means", Mode.valueOf(mode.text())) + elsewhere;
    }

    private void offerDisks() {
        List<Backup.Disk> disks = backup().disks();
        if (backup().disk(disk.text()).isEmpty()) {
            disk.value().set(disks.stream().map(Backup.Disk::target).findFirst().orElse(""));
        }
        disk.offer(disks.stream()
                .map(each -> new Field.Choice(
                        each.target(),
                        Messages.get(
                                "cloning.disk", each.target(), HostPaths.fileName(each.source()), Units.bytes((double)
                                        each.capacity()))))
                .toList());
    }

    private Optional<MachineViewModel> machineOn(HostViewModel host) {
        return host.machines().stream()
                .filter(machine -> machine.domain().uuid().equals(backup().machine()))
                .findFirst();
    }

    private List<String> namesOnHost() {
        return destination.host().machines().stream()
                .map(MachineViewModel::name)
                .toList();
    }

    private boolean is(Mode wanted) {
        return mode.text().equals(wanted.name());
    }

    private Backup backup() {
        return points.stream()
                .filter(each -> each.name().toString().equals(point.text()))
                .findFirst()
                .orElseThrow();
    }

    private StoredBackup stored() {
        return new StoredBackup(holder.map(HostViewModel::connection), set, backup());
    }
}
