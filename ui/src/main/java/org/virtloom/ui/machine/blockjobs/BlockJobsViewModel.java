package org.virtloom.ui.machine.blockjobs;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.virtloom.connection.query.SnapshotQueries;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.machine.editing.ConfigViewModel;
import org.virtloom.ui.machine.editing.Editor;

/** The Block jobs tab: the selected machine's disks, each with its chain and its job. */
public final class BlockJobsViewModel {
    /** What the tab's disks share. */
    record Context(
            MachineViewModel machine,
            JobsViewModel jobs,
            BlockJobMonitor monitor,
            Prompts prompts,
            Consumer<PlanFormViewModel> showPlan) {}

    private record Listed(MachineViewModel machine, List<BackingChain> chains) {}

    private record Measured(List<BackingChain> chains, Map<String, ImageSize> sizes) {}

    private static final int SAMPLES_BETWEEN_SIZES = 3;

    private final ConfigViewModel config;
    private final Loader<Listed, Measured> sizes;
    // A strong reference: a binding's sources hold it only weakly, so it would be garbage collected.
    private final ObservableValue<Boolean> showing;
    private final Function<MachineViewModel, Context> context;
    private final ObservableList<DiskChainViewModel> disks = FXCollections.observableArrayList();
    private final Signal changed = new Signal();
    private List<BackingChain> listed = List.of();

    private int samples;

    public BlockJobsViewModel(
            Editor editor,
            JobsViewModel jobs,
            BlockJobMonitor monitor,
            Prompts prompts,
            Consumer<PlanFormViewModel> showPlan,
            ObservableValue<Boolean> showing) {
        config = editor.config();
        this.showing = showing;
        sizes = new Loader<>(
                jobs.ui(),
                asked -> asked.machine().host(),
                asked -> SnapshotQueries.chainSizes(asked.machine().domain(), asked.chains(), Measured::new));
        sizes.changed().listen(() -> sizes.value().ifPresent(this::show));
        context = machine -> new Context(machine, jobs, monitor, prompts, showPlan);
        config.changed().changes().subscribe(unused -> rebuild());
        config.selection().sampled().listen(() -> {
            if (++samples % SAMPLES_BETWEEN_SIZES == 0) {
                sizes.reload();
            }
        });
        this.showing.subscribe(sizes::setInView);
        // Only while a machine is selected, so that the monitor does not keep a closed window alive.
        monitor.changed()
                .changes()
                .when(config.selection().derive(machine -> true, false))
                .subscribe(unused -> disks.forEach(disk -> disk.changed().fire()));
    }

    ObservableList<DiskChainViewModel> disks() {
        return disks;
    }

    ObservableValue<Optional<Blank>> blank() {
        ObservableValue<Optional<Blank>> unread = config.blank();
        return changed.changes()
                .map(unused -> unread.getValue()
                        .or(() -> Optional.of(Blank.of(
                                        Blank.Kind.EMPTY,
                                        Messages.get("blocks.noDisks"),
                                        Messages.get("blocks.noDisksText")))
                                .filter(blank -> disks.isEmpty())));
    }

    /** A remark that applies to all disks, such as that the machine must be running; otherwise empty. */
    ObservableValue<String> remark() {
        return config.selection()
                .derive(machine -> machine.domain().state().isActive() ? "" : Messages.get("blocks.stoppedRemark"), "");
    }

    private void rebuild() {
        List<BackingChain> chains = config.current().map(BackingChain::allOf).orElse(List.of());
        boolean sameMachine =
                disks.stream().allMatch(disk -> config.selection().get().equals(Optional.of(disk.machine())));
        if (!sameMachine || !chains.equals(listed)) {
            listed = chains;
            List<DiskChainViewModel> now = config.selection().get().stream()
                    .flatMap(machine -> chains.stream().map(chain -> diskFor(machine, chain)))
                    .toList();
            if (!now.equals(disks)) {
                disks.setAll(now);
            }
            sizes.setSubject(config.selection()
                    .get()
                    .filter(machine -> !chains.isEmpty())
                    .map(machine -> new Listed(machine, chains)));
        }
        disks.forEach(disk -> disk.changed().fire());
        changed.fire();
    }

    private DiskChainViewModel diskFor(MachineViewModel machine, BackingChain chain) {
        DiskChainViewModel disk = disks.stream()
                .filter(known -> known.machine().equals(machine)
                        && known.chain().target().equals(chain.target()))
                .findFirst()
                .orElseGet(() -> new DiskChainViewModel(context.apply(machine), chain));
        disk.setChain(chain);
        return disk;
    }

    private void show(Measured measured) {
        for (int index = 0; index < disks.size(); index++) {
            disks.get(index).setChain(measured.chains().get(index));
            disks.get(index).setSizes(measured.sizes());
        }
    }
}
