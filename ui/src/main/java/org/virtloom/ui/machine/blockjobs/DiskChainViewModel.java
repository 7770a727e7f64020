package org.virtloom.ui.machine.blockjobs;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.operation.blockjob.LimitBlockJob;
import org.virtloom.model.block.Bandwidth;
import org.virtloom.model.block.BlockPlan;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Signal;

/** One disk: its chain, the range of it that the user has picked, and what can be done with it. */
final class DiskChainViewModel {
    /** Positions in the chain, which count from the active image; both ends belong to the range. */
    record Range(int top, int bottom) {
        boolean contains(int position) {
            return position >= top && position <= bottom;
        }
    }

    private final BlockJobsViewModel.Context context;
    private final Signal changed = new Signal();
    private BackingChain chain;
    private Map<String, ImageSize> sizes = Map.of();
    private Optional<Range> range = Optional.empty();

    DiskChainViewModel(BlockJobsViewModel.Context context, BackingChain chain) {
        this.context = context;
        this.chain = chain;
    }

    MachineViewModel machine() {
        return context.machine();
    }

    BackingChain chain() {
        return chain;
    }

    Map<String, ImageSize> sizes() {
        return sizes;
    }

    Optional<Range> range() {
        return range;
    }

    Optional<BlockJobViewModel> job() {
        return context.monitor().on(machine(), chain.target());
    }

    Signal changed() {
        return changed;
    }

    void setChain(BackingChain current) {
        if (!current.images().equals(chain.images())) {
            range = Optional.empty();
        }
        chain = current;
    }

    void setSizes(Map<String, ImageSize> measured) {
        sizes = measured;
        changed.fire();
    }

    /** The first pick starts a range and the second ends it; a third starts again. */
    void pick(int position) {
        Optional<Integer> first = range.filter(one -> one.top() == one.bottom()).map(Range::top);
        range = first.equals(Optional.of(position))
                ? Optional.empty()
                : Optional.of(new Range(
                        Math.min(position, first.orElse(position)), Math.max(position, first.orElse(position))));
        changed.fire();
    }

    /** The plan of each action for the selected range. */
    List<BlockPlan> previews() {
        return span().stream()
                .flatMap(picked -> picked.top() == 0 ? Stream.<BlockPlan>of(commit(), pull()) : Stream.of(commit()))
                .toList();
    }

    String hint() {
        if (chain.layers().size() == 1
                || span().isPresent()
                || job().filter(BlockJobViewModel::isRunning).isPresent()) {
            return "";
        }
        return range.isPresent() ? Messages.get("blocks.hint.second") : Messages.get("blocks.hint.first");
    }

    Command copy() {
        return command(
                "copy-disk",
                Messages.get("blocks.copy"),
                () -> chain.shareable() ? Messages.get("blocks.obstacle.shareable") : "",
                () -> CopyDiskForm.of(context, chain));
    }

    Command merge() {
        return command(
                "merge-down",
                Messages.get("blocks.merge"),
                this::chainObstacle,
                () -> ShortenForms.merge(context, commit()));
    }

    Command flatten() {
        return command(
                "flatten",
                Messages.get("blocks.flatten"),
                () -> span().filter(picked -> picked.top() > 0).isPresent()
                        ? Messages.get("blocks.obstacle.notActive")
                        : chainObstacle(),
                () -> ShortenForms.flatten(context, pull()));
    }

    Command changeBandwidth(BlockJobViewModel job) {
        return new Command(
                "bandwidth", Messages.get("blocks.bandwidth.change"), derive(machine()::changeObstacle), () -> {
                    Field limit = PlanFormViewModel.bandwidthField(
                            job.status().getValue().bandwidth());
                    context.prompts()
                            .fill(new FormViewModel(
                                    job.heading(),
                                    "",
                                    Messages.get("blocks.bandwidth.apply"),
                                    List.of(limit),
                                    () -> context.jobs()
                                            .run(
                                                    machine(),
                                                    new LimitBlockJob(
                                                            machine().connection(),
                                                            machine().domain(),
                                                            job.disk(),
                                                            Bandwidth.parse(limit.text())))));
                });
    }

    Command deleteLeftovers(BlockJobViewModel job, List<Disks.Image> leftovers) {
        return new Command(
                "delete-leftovers",
                Messages.get("blocks.delete.command", leftovers.size()),
                derive(machine()::changeObstacle),
                () -> LeftoversForm.open(
                        context, leftovers, () -> context.monitor().dismiss(job)));
    }

    Command dismiss(BlockJobViewModel job) {
        return Command.always(
                "dismiss-block-job",
                Messages.get("common.dismiss"),
                () -> context.monitor().dismiss(job));
    }

    private Optional<Range> span() {
        return range.filter(picked -> picked.top() < picked.bottom());
    }

    private BlockPlan.Commit commit() {
        Range picked = span().orElse(new Range(0, 1));
        return new BlockPlan.Commit(chain, picked.top(), picked.bottom());
    }

    private BlockPlan.Pull pull() {
        return new BlockPlan.Pull(
                chain,
                span().map(picked -> picked.bottom() + 1).orElse(chain.layers().size()));
    }

    private String chainObstacle() {
        if (chain.layers().size() == 1) {
            return Messages.get("blocks.obstacle.single");
        }
        return chain.readOnly() ? Messages.get("blocks.obstacle.readOnly") : "";
    }

    private Command command(String id, String label, Supplier<String> own, Supplier<PlanFormViewModel> form) {
        return new Command(
                id,
                label,
                derive(() -> Stream.<Supplier<String>>of(machine()::changeObstacle, this::diskObstacle, own)
                        .map(Supplier::get)
                        .filter(reason -> !reason.isEmpty())
                        .findFirst()
                        .orElse("")),
                () -> context.showPlan().accept(form.get()));
    }

    private String diskObstacle() {
        if (!machine().domain().state().isActive()) {
            return Messages.get("blocks.obstacle.stopped");
        }
        return chain.mirror().isPresent()
                        || job().filter(BlockJobViewModel::isRunning).isPresent()
                ? Messages.get("blocks.obstacle.job")
                : "";
    }

    private ObservableValue<String> derive(Supplier<String> obstacle) {
        return changed.changes().map(unused -> obstacle.get());
    }
}
