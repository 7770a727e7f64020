package org.virtloom.connection.operation.migrate;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Definitions;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.BlockedException;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.snapshot.MachineHistory;
import org.virtloom.connection.operation.transfer.MachineFileCopier;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.MoveMarks;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.migration.FileCopy;
import org.virtloom.model.migration.MachineFile;
import org.virtloom.model.migration.PoolMove;
import org.virtloom.model.migration.Relocation;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/**
 * Moves disks of a machine that is shut off to another pool of its host, with the images of their snapshots.
 *
 * @param disks their targets
 */
public record MoveDisks(Host host, Domain machine, Set<String> disks, String pool, boolean deletesOld)
        implements Operation<Relocation, Done> {
    @Override
    public Job.Description description() {
        return Job.Description.onMachine(
                machine,
                Text.of("migration.pool.job", Listing.of(List.copyOf(new TreeSet<>(disks))), machine.name(), pool),
                "");
    }

    @Override
    public boolean needsOwnConnection() {
        return true;
    }

    @Override
    public Checked<Relocation> inspect(Steps steps) {
        Domain now = steps.machine(machine);
        steps.require(!now.state().isActive(), "machine-running", Text.of("migration.pool.running", now.name()));
        if (now.managedSave()) {
            return Checked.blocked(
                    Finding.of("managed-save", Verdict.BLOCKER, Text.of("migration.pool.saved", now.name()))
                            .fixedBy(Fix.Change.START_AND_SHUT_DOWN.of()));
        }
        Driver driver = steps.driver();
        Pool target = new HostChoices(driver)
                .pools().join().stream()
                        .filter(each -> each.name().equals(pool) && each.canMakePaths())
                        .findFirst()
                        .orElseThrow(() -> new BlockedException("no-pool", Text.of("migration.pool.unfit", pool)));
        XmlElement xml = XmlParser.parseTrusted(
                new Definitions(driver).saved(Refs.to(now)).join());
        List<MachineFile> files = new FileSurvey(driver, host.uri())
                .read(now, xml, Set.of())
                .join()
                .files();
        Set<String> paths = files.stream().map(MachineFile::path).collect(Collectors.toSet());
        PoolMove move = new PoolMove(
                now.uuid(),
                files,
                disks,
                target,
                new ImageSurvey(driver).wholeHost(paths).join());
        return Checked.of(new Relocation(move.copies(), move.storage()), move.findings());
    }

    @Override
    public Outcome<Done> perform(Steps steps, Relocation relocation) {
        Driver driver = steps.driver();
        steps.offerCancel("cancel-move");
        steps.job().setQuitWarning(Text.of("migration.quit.cold", machine.name()));
        MachineHistory history = MachineHistory.of(driver, machine);
        Unchanged before = Unchanged.of(steps, machine, history, relocation.copies(), relocation.source());
        new MachineFileCopier(steps, host, host, relocation).copyAll();
        steps.begin(Text.NONE);
        before.require();
        UnaryOperator<XmlElement> moved = document -> relocation.applyTo(document, domain -> {});
        history.changed(moved).redefine(steps, driver, Refs.to(machine), history);
        steps.call(new DomainDefine(
                moved.apply(XmlParser.parseTrusted(before.xml())).toXml(), 0));
        Text done = Text.of(
                "migration.pool.done",
                String.join(
                        ", ", relocation.copies().stream().map(FileCopy::target).toList()));
        steps.keep(done);
        List<MoveMarks.OldCopy> old = relocation.copies().stream()
                .flatMap(copy -> relocation.source().volume(copy.file().path()).stream())
                .map(volume -> new MoveMarks.OldCopy(
                        new MoveMarks.HostName("", "", host.name()), volume.path(), volume.fingerprint(), ""))
                .toList();
        if (!deletesOld) {
            return Outcome.succeeded(Text.sentences(
                    done,
                    Text.of(
                            "migration.pool.oldStays",
                            Listing.of(old.stream().map(MoveMarks.OldCopy::path).toList()))));
        }
        Outcome<Done> deleted = new OldCopies(driver).delete(host.name(), machine.uuid(), old);
        return OldCopies.afterMove(done, deleted);
    }
}
