package org.virtloom.ui.machine.snapshots;

import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.virtloom.connection.api.snapshot.SnapshotChanges;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.snapshot.Deletion;
import org.virtloom.model.snapshot.DeletionPlan;
import org.virtloom.model.snapshot.NewSnapshot;
import org.virtloom.model.snapshot.Reversion;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.text.Messages;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.MachineJobs;

/**
 * Runs changes to one machine's snapshots as jobs. The futures complete on the UI thread.
 *
 * @param afterwards runs when a job has ended, well or not
 */
record SnapshotJobs(MachineJobs jobs, MachineViewModel machine, Runnable afterwards) {
    /** Why no overlay can be made or merged now; empty when one can. */
    String overlayObstacle() {
        return machine.domain().managedSave() ? Messages.get("snapshots.cannot.whileSaved") : "";
    }

    CompletableFuture<?> create(NewSnapshot snapshot) {
        return run(
                Messages.get("snapshots.create.job", snapshot.name(), machine.name()),
                Messages.get("snapshots.create.done"),
                snapshot::command,
                changes -> changes.create(snapshot));
    }

    CompletableFuture<?> describe(Snapshot snapshot, String description) {
        return run(
                Messages.get("snapshots.describe.job", snapshot.name(), machine.name()),
                Messages.get("snapshots.describe.done"),
                snapshot::editCommand,
                changes -> changes.describe(snapshot, description));
    }

    /** {@code safeInVirsh} is false where the plain command would harm another snapshot, and is then not offered. */
    CompletableFuture<?> revert(Reversion reversion, boolean safeInVirsh) {
        return run(
                Messages.get(
                        "snapshots.revert.title",
                        machine.name(),
                        reversion.snapshot().name()),
                Messages.get("snapshots.revert.done"),
                (uri, domain) -> safeInVirsh ? reversion.command(uri, domain) : "",
                changes -> changes.revert(reversion));
    }

    CompletableFuture<?> delete(DeletionPlan plan) {
        Deletion deletion = plan.deletion();
        int count = deletion.doomed().size();
        return run(
                Messages.get("snapshots.delete.title", deletion.chosen().name(), machine.name()),
                deletion.metadataOnly()
                        ? Messages.count("snapshots.delete.forgotten", count)
                        : Messages.count("snapshots.delete.done", count),
                plan::command,
                changes -> changes.delete(deletion));
    }

    private CompletableFuture<?> run(
            String title,
            String success,
            BiFunction<LibvirtUri, Domain, String> command,
            Function<SnapshotChanges, CompletableFuture<Done>> work) {
        Domain domain = machine.domain();
        return jobs.start(
                        machine,
                        title,
                        done -> success,
                        uri -> command.apply(uri, domain),
                        driver -> work.apply(new SnapshotChanges(driver, domain)))
                .whenCompleteAsync((done, failure) -> afterwards.run(), jobs.ui());
    }
}
