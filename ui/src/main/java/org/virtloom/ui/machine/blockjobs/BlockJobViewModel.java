package org.virtloom.ui.machine.blockjobs;

import java.util.List;
import java.util.Optional;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.blockjob.BlockJobSteering;
import org.virtloom.model.block.BlockJob;
import org.virtloom.model.block.BlockJobStatus;
import org.virtloom.model.block.BlockRun;
import org.virtloom.model.device.Disks;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;

/** One block job as its disk shows it, from its start or discovery until its outcome is dismissed. */
public final class BlockJobViewModel {
    private final MachineViewModel machine;
    private final BlockRun run;
    private final Optional<Disks.Image> written;
    private final BlockJobSteering steering;
    private final JobViewModel shown;
    private final BooleanProperty autoPivot;
    private final ObjectProperty<BlockJobStatus> status;
    private final ObjectProperty<Optional<Outcome<List<Disks.Image>>>> outcome =
            new SimpleObjectProperty<>(Optional.empty());

    BlockJobViewModel(
            MachineViewModel machine,
            BlockRun run,
            Optional<Disks.Image> written,
            BlockJobSteering steering,
            Job<List<Disks.Image>> job,
            JobsViewModel jobs) {
        this.machine = machine;
        this.run = run;
        this.written = written;
        this.steering = steering;
        shown = jobs.viewOf(job).orElseThrow();
        autoPivot = new SimpleBooleanProperty(steering.pivotsWhenReady());
        autoPivot.subscribe((before, on) -> steering.setPivotsWhenReady(on));
        status = new SimpleObjectProperty<>(steering.status());
        job.listen(() -> jobs.ui().execute(this::update));
        update();
        Futures.whenDone(jobs.outcomeOf(job), Runnable::run, result -> outcome.set(Optional.of(result)), never -> {});
    }

    MachineViewModel machine() {
        return machine;
    }

    String disk() {
        return run.disk();
    }

    boolean needsPivot() {
        return run.kind().needsPivot();
    }

    /** What the job does, with the image that it writes where that is known. */
    String heading() {
        String kind = Messages.of("blocks.kind", run.kind());
        return written.map(image -> Messages.get("blocks.into", kind, HostPaths.fileName(image.source())))
                .orElse(kind);
    }

    boolean isRunning() {
        return outcome.get().isEmpty();
    }

    /** Its progress, text and commands. */
    JobViewModel shown() {
        return shown;
    }

    ObservableValue<BlockJobStatus> status() {
        return status;
    }

    BooleanProperty autoPivot() {
        return autoPivot;
    }

    /** Its value is the images that are left unused. */
    ObservableValue<Optional<Outcome<List<Disks.Image>>>> outcome() {
        return outcome;
    }

    boolean neverBegan() {
        return steering.status().phase() == BlockJobStatus.Phase.STARTING;
    }

    boolean owesPivotTo(BlockJob found) {
        return steering.owesPivot() && run.isSeenIn(found);
    }

    private void update() {
        if (!steering.status().equals(status.get())) {
            status.set(steering.status());
        }
        autoPivot.set(steering.pivotsWhenReady());
    }
}
