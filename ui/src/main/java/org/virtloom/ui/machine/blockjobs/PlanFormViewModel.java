package org.virtloom.ui.machine.blockjobs;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.api.snapshot.Snapshots;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.block.Bandwidth;
import org.virtloom.model.block.BlockChecks;
import org.virtloom.model.block.BlockPlan;
import org.virtloom.model.check.Finding;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.snapshot.SnapshotChecks;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.kit.Checklist;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** The form before a block job: its own fields, the chain that they lead to, and the checks of that plan. */
public final class PlanFormViewModel {
    /** The plan that the fields describe. */
    interface Planner {
        BlockPlan plan() throws InputException;
    }

    /** The words of one kind of form. */
    record Wording(String title, String intro, String button) {}

    private record Scope(boolean wholeHost, Set<String> images) {}

    private record Survey(StorageMap storage, SnapshotAdvice snapshots) {}

    // Each look makes the host read a folder, so it waits until the typing pauses.
    private static final long TYPING_PAUSE_MILLIS = 500;

    final Field checksField = new Field("checks", "", Field.Kind.TEXT, "");
    final Field previewField = new Field("preview", "", Field.Kind.TEXT, "");

    private final BlockJobsViewModel.Context context;
    private final Map<String, ImageSize> sizes;
    private final Planner planner;
    private final Checklist checklist = new Checklist();
    private final ObjectProperty<Optional<BlockPlan>> plan = new SimpleObjectProperty<>(Optional.empty());
    private final Field bandwidth = bandwidthField(0);
    private final Field autoPivot = new Field("auto-pivot", Messages.get("blocks.autoPivot"), Field.Kind.FLAG, "");
    private final FormViewModel form;
    private Optional<Scope> scope = Optional.empty();
    private Optional<Survey> surveyed = Optional.empty();
    private boolean lookedBefore;

    PlanFormViewModel(
            BlockJobsViewModel.Context context,
            Wording wording,
            List<Field> own,
            Map<String, ImageSize> sizes,
            Planner planner) {
        this.context = context;
        this.sizes = sizes;
        this.planner = planner;
        autoPivot.shownWhen(plan.map(
                known -> known.filter(each -> !each.kind().needsPivot()).isEmpty()));
        checksField.shownWhen(plan.map(Optional::isPresent));
        previewField.shownWhen(plan.map(Optional::isPresent));
        checksField.check(unused -> {
            if (!checklist.allows()) {
                throw new InputException(Text.of("blocks.check.changed"));
            }
        });
        form = new FormViewModel(
                wording.title(),
                wording.intro(),
                wording.button(),
                Stream.concat(own.stream(), Stream.of(bandwidth, autoPivot, previewField, checksField))
                        .toList(),
                this::submit);
        own.forEach(field -> field.value().subscribe((before, after) -> replan()));
        checklist.findings().subscribe((before, after) -> form.edited().fire());
        checklist.accepted().subscribe((before, after) -> form.edited().fire());
        replan();
    }

    static Field bandwidthField(long initial) {
        return new Field("bandwidth", Messages.get("blocks.bandwidth.label"), Field.Kind.TEXT, Bandwidth.text(initial))
                .hint(Messages.get("blocks.bandwidth.hint"))
                .check(Bandwidth::parse);
    }

    FormViewModel form() {
        return form;
    }

    Checklist checklist() {
        return checklist;
    }

    ObservableValue<Optional<BlockPlan>> plan() {
        return plan;
    }

    private void replan() {
        try {
            plan.set(Optional.of(planner.plan()));
        } catch (InputException incomplete) {
            // The field that is at fault says so itself.
            plan.set(Optional.empty());
            return;
        }
        Scope wanted = scopeOf(plan.get().orElseThrow());
        if (scope.equals(Optional.of(wanted))) {
            judge();
            return;
        }
        scope = Optional.of(wanted);
        surveyed = Optional.empty();
        checklist.startChecking();
        CompletableFuture.delayedExecutor(
                        lookedBefore ? TYPING_PAUSE_MILLIS : 0,
                        TimeUnit.MILLISECONDS,
                        context.jobs().ui())
                .execute(() -> lookIfStillWanted(wanted));
        lookedBefore = true;
    }

    private void lookIfStillWanted(Scope wanted) {
        BooleanSupplier current = () -> scope.equals(Optional.of(wanted));
        if (current.getAsBoolean()) {
            Futures.whenDone(
                    survey(wanted),
                    context.jobs().ui(),
                    seen -> {
                        if (current.getAsBoolean()) {
                            surveyed = Optional.of(seen);
                            judge();
                        }
                    },
                    failure -> {
                        if (current.getAsBoolean()) {
                            checklist.showFailure(failure);
                        }
                    });
        }
    }

    private void judge() {
        surveyed.ifPresent(seen -> plan.get().ifPresent(known -> checklist.show(findings(known, seen))));
    }

    private List<Finding> findings(BlockPlan known, Survey seen) {
        List<Finding> findings = new ArrayList<>(
                new BlockChecks(context.machine().domain().uuid(), known, sizes, seen.storage).findings());
        SnapshotChecks.ofBlockJob(seen.snapshots, known).ifPresent(findings::add);
        return Finding.worstFirst(findings);
    }

    // The form may have stood open for long, so all is checked once more.
    private CompletableFuture<?> submit() throws InputException {
        BlockPlan chosen = planner.plan();
        long limit = Bandwidth.parse(bandwidth.text());
        boolean pivot = autoPivot.isOn();
        return survey(scopeOf(chosen))
                .whenCompleteAsync((seen, failure) -> {}, context.jobs().ui())
                .thenCompose(seen -> {
                    checklist.show(findings(chosen, seen));
                    return checklist.allows()
                            ? context.monitor().start(context.machine(), chosen, limit, pivot)
                            : failedFuture(new InputException(Text.of("blocks.check.changed")));
                });
    }

    private CompletableFuture<Survey> survey(Scope wanted) {
        Domain domain = context.machine().domain();
        return context.machine()
                .host()
                .withDriver(driver -> (wanted.wholeHost()
                                ? new ImageSurvey(driver).wholeHost(wanted.images())
                                : new ImageSurvey(driver).around(domain, wanted.images()))
                        .thenCombine(new Snapshots(driver).advice(domain), Survey::new));
    }

    private static Scope scopeOf(BlockPlan known) {
        return new Scope(BlockChecks.concernsOthers(known), BlockChecks.imagesOfInterest(known));
    }
}
