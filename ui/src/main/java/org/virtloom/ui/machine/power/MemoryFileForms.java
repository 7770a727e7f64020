package org.virtloom.ui.machine.power;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.power.RestoreMemory;
import org.virtloom.connection.operation.power.WriteMemory;
import org.virtloom.connection.query.MachineQueries;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.DumpFormat;
import org.virtloom.model.domain.MemoryFile;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** The forms that write a machine's memory to a file on its host, and bring a machine back from one. */
final class MemoryFileForms {
    /** A file that was saved from this window, which restoring then offers. */
    private record Saved(HostViewModel host, UUID machine, MemoryFile file) {}

    private final JobsViewModel jobs;
    private final List<Saved> newestFirst = new ArrayList<>();

    MemoryFileForms(JobsViewModel jobs) {
        this.jobs = jobs;
    }

    FormViewModel save(MachineViewModel machine) {
        Field path = target(machine, ".save");
        String intro = Messages.get("lifecycle.save.intro", machine.host().name(), machine.name());
        return new FormViewModel(
                Messages.get("lifecycle.save.title", machine.name()),
                machine.domain().persistent()
                        ? intro
                        : intro + " " + Messages.get("lifecycle.vanishes", machine.name()),
                Messages.get("lifecycle.save.button"),
                List.of(path),
                () -> write(machine, path, Optional.empty()));
    }

    FormViewModel dump(MachineViewModel machine) {
        Field path = target(machine, ".core");
        Field format = new Field(
                        "format", Messages.get("lifecycle.dump.format"), Field.Kind.CHOICE, DumpFormat.ELF.name())
                .offer(Stream.of(DumpFormat.values())
                        .map(each -> new Field.Choice(each.name(), Messages.of("lifecycle.dump.format", each)))
                        .toList());
        return new FormViewModel(
                Messages.get("lifecycle.dump.title", machine.name()),
                Messages.get("lifecycle.dump.intro", machine.host().name(), machine.name()),
                Messages.get("lifecycle.dump.button"),
                List.of(path, format),
                () -> write(machine, path, Optional.of(DumpFormat.valueOf(format.text()))));
    }

    /** The selected machine only says which host; the file decides which machine comes back. */
    FormViewModel restore(MachineViewModel selected) {
        HostViewModel host = selected.host();
        List<Saved> known =
                newestFirst.stream().filter(saved -> saved.host().equals(host)).toList();
        String own = known.stream()
                .filter(saved -> saved.machine().equals(selected.domain().uuid()))
                .map(saved -> saved.file().path())
                .findFirst()
                .orElse("");
        Field path = new Field(
                        "path",
                        Messages.get("lifecycle.file.label"),
                        known.isEmpty() ? Field.Kind.TEXT : Field.Kind.SUGGESTION,
                        own)
                .hint(Messages.get("lifecycle.file.hint", host.name()))
                .offer(known.stream()
                        .map(saved -> Field.Choice.of(saved.file().path()))
                        .distinct()
                        .toList())
                .check(text -> MemoryFile.parse(text.strip()));
        Field unchanged =
                new Field("unchanged", Messages.get("lifecycle.restore.unchanged"), Field.Kind.FLAG, "").required();
        return new FormViewModel(
                Messages.get("lifecycle.restore.title", host.name()),
                Messages.get("lifecycle.restore.intro"),
                Messages.get("lifecycle.restore.button"),
                List.of(path, unchanged),
                () -> {
                    MemoryFile file = MemoryFile.parse(path.text().strip());
                    return host.read(MachineQueries.originOf(file))
                            .thenCompose(origin -> restore(selected, file, origin));
                });
    }

    private CompletableFuture<?> restore(
            MachineViewModel selected, MemoryFile file, Optional<MemoryFile.Origin> origin) {
        MachineViewModel subject = origin.flatMap(saved -> selected.host().machines().stream()
                        .filter(machine -> machine.domain().uuid().equals(saved.uuid()))
                        .findFirst())
                .orElse(selected);
        // The user has already confirmed this in the form.
        return jobs.outcomeOf(jobs.runFromForm(
                subject,
                new RestoreMemory(selected.connection(), file, origin),
                Accepted.ids(Set.of(RestoreMemory.DISKS_UNCHANGED))));
    }

    private CompletableFuture<?> write(MachineViewModel machine, Field path, Optional<DumpFormat> dump)
            throws InputException {
        MemoryFile file = MemoryFile.parseTarget(path.text().strip());
        Job<Done> job = jobs.runFromForm(
                machine, new WriteMemory(machine.connection(), machine.domain(), file, dump), Accepted.NONE);
        Futures.whenDone(
                jobs.outcomeOf(job),
                Runnable::run,
                outcome -> {
                    if (outcome.isSuccess() && dump.isEmpty()) {
                        newestFirst.add(
                                0, new Saved(machine.host(), machine.domain().uuid(), file));
                    }
                },
                never -> {});
        return jobs.untilUnderWay(job);
    }

    private static Field target(MachineViewModel machine, String suffix) {
        MemoryFile fresh = MemoryFile.fresh(
                machine.name(),
                disks(machine),
                LocalDateTime.ofInstant(machine.host().scheduler().now(), ZoneId.systemDefault()),
                suffix);
        return new Field("path", Messages.get("lifecycle.file.label"), Field.Kind.TEXT, fresh.path())
                .hint(Messages.get("lifecycle.file.hint", machine.host().name()))
                .check(text -> refuseKnownDisk(machine.host(), MemoryFile.parseTarget(text.strip())));
    }

    // A quick check while the user types. The full check runs on the host before anything is written.
    private static void refuseKnownDisk(HostViewModel host, MemoryFile file) throws InputException {
        for (MachineViewModel machine : host.machines()) {
            if (disks(machine).stream().anyMatch(disk -> file.isAt(disk.source()))) {
                throw new InputException(Text.of("lifecycle.file.used", machine.name()));
            }
        }
    }

    private static List<DomainOutline.Disk> disks(MachineViewModel machine) {
        return machine.outline().map(DomainOutline::disks).orElse(List.of());
    }
}
