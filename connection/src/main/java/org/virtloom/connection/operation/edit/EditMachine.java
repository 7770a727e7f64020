package org.virtloom.connection.operation.edit;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Editing;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.api.storage.Pools;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainRename;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.calls.VolumeCreate;
import org.virtloom.connection.calls.VolumeDelete;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.BlockedException;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.transfer.ImageImport;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.edit.AddedDisk;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.edit.EditOutcome;
import org.virtloom.model.edit.EditPlan;
import org.virtloom.model.edit.ErrorLine;
import org.virtloom.model.edit.LiveStep;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.TextDiff;

/**
 * The only operation that edits a machine's configuration. libvirt has no compare-and-set, so the XML is read again
 * just before writing. If someone else has changed it since it was {@code seen}, the edit stops.
 */
public record EditMachine(Host host, Domain machine, Text title, Documents seen, EditPlan.Recipe recipe)
        implements Operation<EditMachine.Plan, EditOutcome> {
    /** The id of the blocker for XML that someone else has changed in the meantime. */
    public static final String OVERTAKEN = "overtaken";

    private static final int DEFINE_VALIDATE = 1;

    /** The calls, and the documents that they were planned from. */
    public record Plan(EditPlan edit, Documents before) {}

    @Override
    public Job.Description description() {
        String virsh;
        try {
            virsh = recipe.plan(seen).virshCommands(host.uri(), machine);
        } catch (InputException reportedByTheCheck) {
            virsh = "";
        }
        return Job.Description.onMachine(machine, Text.of("edit.formTitle", machine.name(), title), virsh);
    }

    @Override
    public boolean needsOwnConnection() {
        try {
            return recipe.plan(seen).imported().isPresent();
        } catch (InputException reportedByTheCheck) {
            return false;
        }
    }

    @Override
    public Checked<Plan> inspect(Steps steps) {
        try {
            List<Finding> conflicts = conflicts(steps, AddedDisk.allOf(recipe.plan(seen)));
            Documents current = read(steps);
            EditPlan plan = recipe.plan(current);
            if (plan.isOvertakenSince(recipe.plan(seen))
                    || current.live().isPresent() != seen.live().isPresent()) {
                return Checked.blocked(new Finding(
                        OVERTAKEN,
                        Verdict.BLOCKER,
                        Text.of("edit.overtaken"),
                        Text.verbatim(seen.differenceTo(current))));
            }
            steps.require(
                    plan.newName().isEmpty() || current.live().isEmpty(),
                    "rename-running",
                    Text.of("edit.renameActive"));
            return Checked.of(new Plan(plan, current), conflicts);
        } catch (InputException e) {
            throw new BlockedException("bad-input", e.text());
        }
    }

    /** Changes the running machine first. If that is refused, the persistent configuration stays unchanged. */
    @Override
    public Outcome<EditOutcome> perform(Steps steps, Plan planned) {
        EditPlan plan = planned.edit;
        plan.volume().ifPresent(volume -> makeVolume(steps, volume));
        plan.imported().ifPresent(image -> {
            steps.offerCancel("cancel-transfer");
            steps.begin(image.words());
            new ImageImport(steps).of(image.medium(), image.pool(), image.name());
            steps.stopIfCancelled();
        });
        Text volume = plan.newVolumeName()
                .map(made -> Text.of("edit.volumeStays", made))
                .orElse(Text.NONE);
        for (LiveStep step : plan.steps()) {
            new Editing(steps.driver())
                    .apply(machine, step)
                    .exceptionallyCompose(failure -> failedFuture(explained(failure)))
                    .join();
            steps.keep(Text.sentences(Text.of("edit.halfway"), volume));
        }
        if (!plan.steps().isEmpty()) {
            steps.keep(Text.sentences(Text.of("edit.liveOnly"), volume));
        }
        if (plan.saved().isPresent()) {
            save(steps, plan, plan.saved().get());
        }
        // Read the result back: an unplug returns before the guest has agreed, and libvirt may silently drop a change.
        return new Editing(steps.driver())
                .read(machine, true)
                .handle((after, failure) -> {
                    if (failure != null) {
                        return Outcome.<EditOutcome>of(
                                Outcome.Kind.UNKNOWN,
                                new Failure(
                                        Text.sentences(Text.of("edit.unconfirmed"), volume),
                                        Failures.of(failure).cause().toString()));
                    }
                    EditOutcome reached = EditOutcome.of(plan, planned.before, after, machine.managedSave());
                    return Outcome.succeeded(reached.words(), reached);
                })
                .join();
    }

    private static List<Finding> conflicts(Steps steps, List<AddedDisk> added) {
        if (added.isEmpty()) {
            return List.of();
        }
        return new ImageSurvey(steps.driver())
                .wholeHost(Set.of())
                .handle((storage, failure) -> failure != null
                        ? List.of(AddedDisk.surveyFailed(Failures.of(failure)))
                        : added.stream()
                                .flatMap(disk -> disk.conflict(Optional.of(storage), List.of()).stream())
                                .toList())
                .join();
    }

    // Refresh first: the pool does not know files created outside libvirt, and must not overwrite one.
    private static void makeVolume(Steps steps, NewVolume volume) {
        PoolRef pool = steps.call(new PoolLookup(volume.pool()));
        new Pools(steps.driver()).refreshIfPossible(pool).join();
        steps.make(
                volume.name(),
                () -> steps.driver().call(new VolumeCreate(pool, volume.toXml())),
                made -> steps.call(new VolumeDelete(made)));
    }

    private void save(Steps steps, EditPlan plan, EditPlan.Rewrite rewrite) {
        // The previous steps may have taken seconds, so check again that the XML is unchanged.
        if (!plan.steps().isEmpty() || plan.newVolumeName().isPresent()) {
            String now = read(steps).saved().orElse("");
            if (!now.equals(rewrite.before())) {
                throw new ExplainedException(Text.of("edit.savedOvertaken"), TextDiff.unified(rewrite.before(), now));
            }
        }
        // Defining cannot rename a machine, so define it with the old name and rename it afterwards.
        Optional<String> definition =
                plan.newName().isPresent() ? rewrite.underOldName() : Optional.of(rewrite.after());
        definition.ifPresent(xml -> {
            CompletableFuture<DomainRef> defined =
                    steps.driver().call(new DomainDefine(xml, plan.validate() ? DEFINE_VALIDATE : 0));
            (plan.validate()
                            ? defined.exceptionallyCompose(failure -> failedFuture(atLine(failure, rewrite)))
                            : defined)
                    .join();
            steps.keep(Text.of("edit.halfway"));
        });
        plan.newName().ifPresent(name -> steps.call(new DomainRename(Refs.to(machine), name)));
    }

    // Other timeouts mean that the machine is busy, and only the message distinguishes this one.
    private static Throwable explained(Throwable failure) {
        return Futures.unwrap(failure) instanceof LibvirtException refusal
                        && refusal.is(ErrorCode.OPERATION_TIMEOUT)
                        && String.valueOf(refusal.getMessage()).contains("vcpu unplug")
                ? new ExplainedException(
                        Text.of("edit.vcpuKept"), Failures.of(refusal).detail())
                : failure;
    }

    private static Throwable atLine(Throwable failure, EditPlan.Rewrite rewrite) {
        return Futures.unwrap(failure) instanceof LibvirtException refusal
                ? new ExplainedException(
                        ErrorLine.pointTo(refusal.getMessage(), rewrite.before(), rewrite.after()),
                        Failures.of(refusal).detail())
                : failure;
    }

    private Documents read(Steps steps) {
        return new Editing(steps.driver()).read(machine, true).join();
    }
}
