package org.virtloom.connection.operation.power;

import java.util.Optional;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.MemoryFiles;
import org.virtloom.connection.calls.DomainCoreDump;
import org.virtloom.connection.calls.DomainSaveToFile;
import org.virtloom.connection.calls.GuestFlags;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DumpFormat;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.domain.MemoryFile;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.Text;

/** Saves a machine to a file on its host or, with a {@code dump} format, writes a core dump of it. */
public record WriteMemory(Host host, Domain machine, MemoryFile file, Optional<DumpFormat> dump)
        implements Operation<Domain, Done> {
    /** Unlike saving, a dump also works on a guest that has crashed. */
    public static Optional<LifecycleAction.Obstacle> obstacle(Domain machine, boolean dumps) {
        return dumps
                ? Optional.of(LifecycleAction.Obstacle.NOT_ACTIVE)
                        .filter(unused -> !machine.state().isActive())
                : LifecycleAction.memoryObstacle(machine);
    }

    @Override
    public Job.Description description() {
        return dump.map(format -> Job.Description.onMachine(
                        machine,
                        Text.of("lifecycle.dump.title", machine.name()),
                        file.dumpCommand(host.uri(), machine, format)))
                .orElseGet(() -> Job.Description.onMachine(
                        machine,
                        Text.of("lifecycle.save.title", machine.name()),
                        file.saveCommand(host.uri(), machine)));
    }

    @Override
    public Checked<Domain> inspect(Steps steps) {
        // libvirt overwrites a file or a device without asking.
        steps.require(!HostPaths.isSpecial(file.path()), "file-is-device", Text.of("lifecycle.file.device"));
        Text use = new MemoryFiles(steps.driver()).use(file).join();
        steps.require(use.isEmpty(), "file-in-use", use);
        Domain now = steps.machine(machine);
        return Checked.of(
                now,
                obstacle(now, dump.isPresent()).map(obstacle -> obstacle.blocker(now)).stream()
                        .toList());
    }

    @Override
    public Outcome<Done> perform(Steps steps, Domain now) {
        if (dump.isPresent()) {
            steps.call(new DomainCoreDump(Refs.to(now), file.path(), dump.get().code(), GuestFlags.DUMP_MEMORY_ONLY));
            return Outcome.succeeded(Text.of("lifecycle.dump.done", file.path()));
        }
        steps.call(new DomainSaveToFile(Refs.to(now), file.path()));
        return Outcome.succeeded(Text.of("lifecycle.save.done", file.path()));
    }
}
