package org.virtloom.ui.machine.blockjobs;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.blockjob.BlockJobSteering;
import org.virtloom.connection.operation.blockjob.RunBlockJob;
import org.virtloom.model.block.Bandwidth;
import org.virtloom.model.block.BlockPlan;
import org.virtloom.model.block.BlockRun;
import org.virtloom.model.device.Disks;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.jobs.CheckedForm;
import org.virtloom.ui.fleet.jobs.FormFixes;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** The form that starts a block job: its fields, the resulting chain, and the checks of that plan. */
public final class PlanFormViewModel {
    /** The plan that the fields describe. */
    interface Planner {
        BlockPlan plan() throws InputException;
    }

    /** The texts of one kind of form. */
    record Wording(String title, String intro, String button) {}

    final Field previewField = new Field("preview", "", Field.Kind.TEXT, "");

    private final BlockJobsViewModel.Context context;
    private final Planner planner;
    private final ObjectProperty<Optional<BlockPlan>> plan = new SimpleObjectProperty<>(Optional.empty());
    private final Field bandwidth = bandwidthField(0);
    private final Field autoPivot = new Field("auto-pivot", Messages.get("blocks.autoPivot"), Field.Kind.FLAG, "");
    private final CheckedForm<List<Snapshot>, List<Disks.Image>> checks;
    private final FormViewModel form;

    PlanFormViewModel(BlockJobsViewModel.Context context, Wording wording, List<Field> own, Planner planner) {
        this.context = context;
        this.planner = planner;
        autoPivot.shownWhen(plan.map(
                known -> known.filter(each -> !each.kind().needsPivot()).isEmpty()));
        previewField.shownWhen(plan.map(Optional::isPresent));
        // The speed limit does not affect the checks.
        checks = new CheckedForm<>(context.jobs(), context.machine(), () -> operation(0)).following(own);
        form = new FormViewModel(
                wording.title(),
                wording.intro(),
                wording.button(),
                Stream.concat(own.stream(), Stream.of(bandwidth, autoPivot, previewField, checks.field()))
                        .toList(),
                this::submit);
        own.forEach(field -> field.value().subscribe((before, after) -> preview()));
        preview();
        checks.check();
    }

    static Field bandwidthField(long initial) {
        return new Field("bandwidth", Messages.get("blocks.bandwidth.label"), Field.Kind.TEXT, Bandwidth.text(initial))
                .hint(Messages.get("blocks.bandwidth.hint"))
                .check(Bandwidth::parse);
    }

    /** Always switches to the new image when the copy is done, without offering a choice. */
    PlanFormViewModel switchingWhenReady() {
        autoPivot.rebase(Field.ON);
        autoPivot.shownWhen(new SimpleBooleanProperty(false));
        return this;
    }

    FormFixes fixes() {
        return checks.fixes();
    }

    FormViewModel form() {
        return form;
    }

    ObservableValue<Optional<BlockPlan>> plan() {
        return plan;
    }

    private void preview() {
        try {
            plan.set(Optional.of(planner.plan()));
        } catch (InputException incomplete) {
            // The invalid field shows its own error.
            plan.set(Optional.empty());
        }
    }

    private RunBlockJob operation(long limit) throws InputException {
        return new RunBlockJob(
                context.machine().connection(),
                context.machine().domain(),
                planner.plan(),
                limit,
                new BlockJobSteering(autoPivot.isOn()));
    }

    private CompletableFuture<?> submit() throws InputException {
        RunBlockJob operation = operation(Bandwidth.parse(bandwidth.text()));
        Job<List<Disks.Image>> job = checks.start(operation);
        context.monitor()
                .show(
                        context.machine(),
                        BlockRun.of(operation.plan()),
                        Optional.of(operation.plan().written()),
                        operation.steering(),
                        job);
        return context.jobs().untilUnderWay(job);
    }
}
