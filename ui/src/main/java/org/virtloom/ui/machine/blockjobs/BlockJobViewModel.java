package org.virtloom.ui.machine.blockjobs;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.LongProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyLongProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleLongProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.api.block.BlockJobs;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.block.BlockJob;
import org.virtloom.model.block.BlockOutcome;
import org.virtloom.model.block.BlockPlan;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.job.Progress;
import org.virtloom.model.job.ProgressMeter;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobControl;
import org.virtloom.ui.fleet.jobs.MachineJobs;
import org.virtloom.ui.kit.Command;

/** One block job, from its start or discovery until its outcome is known. */
public final class BlockJobViewModel {
    /** Where a job stands. */
    enum Phase {
        STARTING,
        RUNNING,
        READY,
        PIVOTING,
        ENDING,
        /** Over on the host; its documents are being read. */
        CONCLUDING,
        OVER
    }

    private final MachineViewModel machine;
    private final MachineJobs jobs;
    private final JobControl control = JobControl.alongside();
    private final ProgressMeter meter = new ProgressMeter();
    private final ObjectProperty<Phase> phase = new SimpleObjectProperty<>(Phase.STARTING);
    private final LongProperty bandwidth = new SimpleLongProperty();
    private final BooleanProperty autoPivot = new SimpleBooleanProperty();
    private final ObjectProperty<Optional<Failure>> refusal = new SimpleObjectProperty<>(Optional.empty());
    private final CompletableFuture<String> told = new CompletableFuture<>();
    private final Optional<BlockPlan> plan;
    private BlockOutcome.Run run;
    private Optional<BlockOutcome> outcome = Optional.empty();

    private BlockJobViewModel(
            MachineViewModel machine, BlockOutcome.Run run, Optional<BlockPlan> plan, MachineJobs jobs) {
        this.machine = machine;
        this.run = run;
        this.plan = plan;
        this.jobs = jobs;
        phase.subscribe(this::describe);
        autoPivot.subscribe((before, on) -> pivotIfAsked());
    }

    static BlockJobViewModel starting(MachineViewModel machine, BlockPlan plan, long bandwidth, MachineJobs jobs) {
        Optional<Disks.Image> copy = Optional.of(plan.written()).filter(image -> plan instanceof BlockPlan.Copy);
        BlockJobViewModel job = new BlockJobViewModel(
                machine, new BlockOutcome.Run(plan.kind(), plan.chain(), copy, false), Optional.of(plan), jobs);
        job.bandwidth.set(bandwidth);
        return job;
    }

    static BlockJobViewModel found(MachineViewModel machine, BlockJob found, MachineJobs jobs) {
        BlockJobViewModel job = new BlockJobViewModel(
                machine,
                new BlockOutcome.Run(found.kind(), found.chain(), Optional.empty(), false),
                Optional.empty(),
                jobs);
        job.phase.set(Phase.RUNNING);
        job.update(found);
        return job;
    }

    MachineViewModel machine() {
        return machine;
    }

    String disk() {
        return run.before().target();
    }

    boolean needsPivot() {
        return run.kind().needsPivot();
    }

    /** What the job does, with the image that it writes where that is known. */
    String heading() {
        String kind = Messages.of("blocks.kind", run.kind());
        return plan.map(BlockPlan::written)
                .or(run::copy)
                .or(() -> run.before().mirror().map(BackingChain.Mirror::image))
                .map(image -> Messages.get("blocks.into", kind, HostPaths.fileName(image.source())))
                .orElse(kind);
    }

    boolean isRunning() {
        return phase.get() != Phase.OVER;
    }

    ObservableValue<Phase> phase() {
        return phase;
    }

    JobControl control() {
        return control;
    }

    /** In bytes a second; 0 is no limit. */
    ReadOnlyLongProperty bandwidth() {
        return bandwidth;
    }

    BooleanProperty autoPivot() {
        return autoPivot;
    }

    /** Why the last pivot or cancel was refused. */
    ObservableValue<Optional<Failure>> refusal() {
        return refusal;
    }

    Optional<BlockOutcome> outcome() {
        return outcome;
    }

    CompletableFuture<?> setBandwidth(long bytesPerSecond) {
        Domain domain = machine.domain();
        return machine.change(driver -> new BlockJobs(driver).setBandwidth(domain, disk(), bytesPerSecond), jobs.ui())
                .thenRun(() -> bandwidth.set(bytesPerSecond));
    }

    void showInDrawer(Function<LibvirtUri, String> virshCommand) {
        jobs.follow(
                machine, Messages.of("blocks.title", run.kind(), disk(), machine.name()), virshCommand, told, control);
    }

    void started() {
        if (phase.get() == Phase.STARTING) {
            phase.set(Phase.RUNNING);
            machine.connection().machines().expectBlockJob(machine.domain().uuid(), disk());
        }
    }

    void update(BlockJob job) {
        if (phase.get() == Phase.STARTING || phase.get() == Phase.CONCLUDING) {
            return;
        }
        if (job.bandwidth() != bandwidth.get()) {
            meter.restart();
            bandwidth.set(job.bandwidth());
        }
        Optional<Disks.Image> copy = run.copy()
                .or(() -> job.chain()
                        .mirror()
                        .map(BackingChain.Mirror::image)
                        .filter(image -> job.kind() == BlockJob.Kind.COPY));
        run = new BlockOutcome.Run(run.kind(), run.before(), copy, run.wasReady() || job.isReady());
        control.progress()
                .set(Optional.of(
                        job.isReady()
                                ? new Progress(1, 1, Double.NaN)
                                : meter.read(System.nanoTime() / 1_000_000, job.done(), job.total())));
        if (phase.get() == Phase.RUNNING && job.isReady()) {
            phase.set(Phase.READY);
            pivotIfAsked();
        }
    }

    void ended(BlockJob.End end) {
        if (phase.get() == Phase.CONCLUDING || (phase.get() == Phase.STARTING && end == BlockJob.End.UNANNOUNCED)) {
            return;
        }
        phase.set(Phase.CONCLUDING);
        Domain domain = machine.domain();
        BlockOutcome.Run known = run;
        Futures.whenDone(
                machine.change(driver -> new BlockJobs(driver).outcome(domain, known, end), jobs.ui()),
                Runnable::run,
                this::conclude,
                failure -> lose());
    }

    /** The machine is out of sight, which does nothing to the job. */
    void lose() {
        conclude(new BlockOutcome(
                BlockOutcome.Result.FAILED,
                machine.host().is(ConnectionState.CONNECTED)
                        ? Text.of("blocks.end.machineGone")
                        : Text.of("blocks.end.lost"),
                List.of()));
    }

    private void conclude(BlockOutcome result) {
        if (!isRunning()) {
            return;
        }
        outcome = Optional.of(result);
        phase.set(Phase.OVER);
        switch (result.result()) {
            case DONE -> told.complete(result.text().toString());
            case CANCELLED ->
                told.completeExceptionally(
                        new CancellationException(result.text().toString()));
            case FAILED -> told.completeExceptionally(new ExplainedException(result.text(), ""));
        }
    }

    private void describe(Phase now) {
        control.note()
                .set(
                        switch (now) {
                            case RUNNING, OVER -> "";
                            case READY -> Messages.of("blocks.ready", run.kind());
                            case STARTING -> Messages.get("blocks.starting");
                            case PIVOTING -> Messages.get("blocks.pivoting");
                            case ENDING, CONCLUDING -> Messages.get("blocks.ending");
                        });
        control.commands().setAll(machine.host().isReadOnly() ? List.of() : commands(now));
        control.quitWarning()
                .set(
                        needsPivot()
                                        && (now == Phase.RUNNING || now == Phase.READY)
                                        && !machine.host().isReadOnly()
                                ? Messages.get(
                                        "blocks.quit",
                                        disk(),
                                        machine.name(),
                                        run.before().active().source())
                                : "");
    }

    private List<Command> commands(Phase now) {
        Runnable end = () -> steer(Phase.ENDING, (blocks, domain) -> blocks.end(domain, disk()));
        return switch (now) {
            case RUNNING -> List.of(Command.always("cancel-block-job", Messages.get("common.cancel"), end));
            case READY ->
                List.of(
                        Command.always("pivot", Messages.get("blocks.pivot"), this::pivot),
                        Command.always("end-block-job", Messages.of("blocks.keep", run.kind()), end));
            default -> List.of();
        };
    }

    private void pivotIfAsked() {
        if (autoPivot.get() && phase.get() == Phase.READY) {
            pivot();
        }
    }

    private void pivot() {
        steer(Phase.PIVOTING, (blocks, domain) -> blocks.pivot(domain, disk()));
    }

    private void steer(Phase meanwhile, BiFunction<BlockJobs, Domain, CompletableFuture<Done>> action) {
        Phase before = phase.get();
        Domain domain = machine.domain();
        refusal.set(Optional.empty());
        phase.set(meanwhile);
        Futures.whenDone(
                machine.change(driver -> action.apply(new BlockJobs(driver), domain), jobs.ui()),
                Runnable::run,
                done -> {},
                failure -> {
                    if (phase.get() == meanwhile) {
                        autoPivot.set(false);
                        refusal.set(Optional.of(Failures.of(failure)));
                        phase.set(before);
                    }
                });
    }
}
