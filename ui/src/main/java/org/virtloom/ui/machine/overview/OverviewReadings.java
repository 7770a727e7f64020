package org.virtloom.ui.machine.overview;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.query.BackupQueries;
import org.virtloom.connection.query.MachineQueries;
import org.virtloom.connection.query.SnapshotQueries;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.backup.BackupRecord;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.guest.GuestAddress;
import org.virtloom.model.storage.DiskFacts;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.machine.editing.ConfigViewModel;
import org.virtloom.ui.machine.editing.Editor;
import org.virtloom.ui.machine.guest.GuestViewModel;

/**
 * What the Overview reads besides the XML, while it is in view. Each part is read by itself, and may fail by itself.
 */
final class OverviewReadings {
    private static final int SAMPLES_BETWEEN = 10;
    private static final int SAMPLES_BETWEEN_WITHOUT_ADDRESS = 3;

    final Signal changed = new Signal();
    final Loader<MachineViewModel, Map<String, DiskFacts>> disks;
    final Loader<MachineViewModel, List<GuestAddress>> addresses;
    final Loader<MachineViewModel, SnapshotQueries.Reading> snapshots;
    final Loader<MachineViewModel, List<Checkpoint>> checkpoints;
    final Loader<MachineViewModel, Optional<Instant>> lastBackup;
    private final ConfigViewModel config;

    private final ObservableValue<Boolean> busy;
    private final ObservableValue<Boolean> answering;
    private Optional<MachineViewModel> machine = Optional.empty();
    private Documents documents;
    private boolean inView;
    private int samples;

    OverviewReadings(Editor editor, GuestViewModel guest) {
        config = editor.config();
        documents = config.documents();
        Executor ui = editor.jobs().ui();
        disks = new Loader<>(ui, MachineViewModel::host, shown -> MachineQueries.disks(shown.domain(), chains()));
        addresses = new Loader<>(
                ui, MachineViewModel::host, shown -> MachineQueries.addresses(shown.domain(), guest.isAnswering()));
        snapshots = new Loader<>(ui, MachineViewModel::host, this::snapshotQuery);
        checkpoints = new Loader<>(ui, MachineViewModel::host, this::checkpointQuery);
        lastBackup = new Loader<>(
                ui,
                MachineViewModel::host,
                shown -> BackupQueries.LATEST.map(all -> Optional.ofNullable(
                        all.get(BackupName.keyOf(shown.domain().uuid())))));
        Stream.of(disks, addresses, snapshots, checkpoints, lastBackup)
                .forEach(loader -> loader.changed().listen(changed::fire));
        config.changed().listen(this::follow);
        config.selection().sampled().listen(this::tick);
        // No event reports a snapshot or a backup, so watch the jobs. Do that only while a machine is selected, so that
        // the jobs do not keep a closed window in memory.
        busy = editor.jobs()
                .changed()
                .changes()
                .when(config.selection().derive(shown -> true, false))
                .map(unused -> machine.filter(editor.jobs()::isBusy).isPresent());
        busy.subscribe((before, after) -> read());
        answering = guest.system().map(unused -> guest.isAnswering());
        answering.subscribe((before, after) -> addresses.reload());
        follow();
    }

    void setInView(boolean shown) {
        inView = shown;
        read();
    }

    // The XML is waited for, since it says which disks there are.
    private void follow() {
        Optional<MachineViewModel> selected = config.selection()
                .get()
                .filter(shown -> shown.isPresent() && config.current().isPresent());
        if (!selected.equals(machine) || !config.documents().equals(documents)) {
            machine = selected;
            documents = config.documents();
            read();
        }
        changed.fire();
    }

    private void tick() {
        if (++samples % SAMPLES_BETWEEN == 0) {
            read(true);
        } else if (samples % SAMPLES_BETWEEN_WITHOUT_ADDRESS == 0
                && addresses.value().filter(List::isEmpty).isPresent()) {
            addresses.reload();
        }
    }

    private void read() {
        read(false);
    }

    private void read(boolean periodic) {
        boolean hasHistory = config.selection().kind().has(GuestKind.Feature.DISK_HISTORY);
        Stream.of(disks, addresses).forEach(loader -> loader.refresh(machine, inView));
        Stream.of(snapshots, checkpoints).forEach(loader -> loader.refresh(machine, inView && hasHistory));
        // This lists every pool, so reload it only when the machine or its jobs change, and not periodically.
        if (!periodic) {
            lastBackup.refresh(machine, inView && hasHistory);
        }
    }

    private Map<String, List<Disks.Image>> chains() {
        Map<String, List<Disks.Image>> chains = new HashMap<>();
        config.current()
                .map(BackingChain::allOf)
                .orElse(List.of())
                .forEach(chain -> chains.put(chain.target(), chain.images()));
        return chains;
    }

    private HostQuery<SnapshotQueries.Reading> snapshotQuery(MachineViewModel shown) {
        return SnapshotQueries.snapshots(shown.domain(), snapshots.value());
    }

    // A backup's confirmation is stored in its checkpoint, so comparing names alone would miss it.
    private HostQuery<List<Checkpoint>> checkpointQuery(MachineViewModel shown) {
        return SnapshotQueries.checkpoints(
                shown.domain(),
                checkpoints
                        .value()
                        .filter(known -> known.stream()
                                .reduce((older, newer) -> newer)
                                .filter(newest -> newest.is(BackupRecord.State.UNCONFIRMED))
                                .isEmpty()));
    }
}
