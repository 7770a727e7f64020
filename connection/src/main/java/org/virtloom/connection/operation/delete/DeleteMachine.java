package org.virtloom.connection.operation.delete;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.creation.Removal;
import org.virtloom.connection.api.domain.Definitions;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.creation.OwnedStorage;
import org.virtloom.model.creation.RemovalPlan;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/** Deletes a machine, and then these images. It is forced off if it was seen running. */
public record DeleteMachine(Host host, Domain machine, List<String> images)
        implements Operation<DeleteMachine.Plan, Done> {
    /** {@code storage} is read only if images are to be deleted. */
    public record Plan(Domain machine, RemovalPlan removal, Optional<OwnedStorage> storage) {}

    @Override
    public Job.Description description() {
        return Job.Description.onMachine(machine, Text.of("deleting.title", machine.name()), "");
    }

    @Override
    public Checked<Plan> inspect(Steps steps) {
        Removal removal = new Removal(steps.driver());
        Domain seen = steps.machine(machine);
        Optional<OwnedStorage> storage = images.isEmpty()
                ? Optional.empty()
                : Optional.of(removal.ownedStorage(seen).join());
        RemovalPlan plan = removal.plan(seen).join();
        Domain now = steps.machine(machine);
        steps.require(
                machine.state().isActive() || !now.state().isActive(),
                "machine-started",
                Text.of("deleting.wasStarted", machine.name()));
        return Checked.of(
                new Plan(now, plan, storage),
                storage.map(owned -> owned.deleting(images).findings()).orElse(List.of()));
    }

    @Override
    public Outcome<Done> perform(Steps steps, Plan plan) {
        steps.job()
                .setVirsh(VirshCommand.allOnHost(
                        host.uri(),
                        Stream.concat(
                                        plan.removal.commands(plan.machine).stream(),
                                        plan.storage.stream()
                                                .flatMap(
                                                        owned -> images.stream().map(owned::deleteCommand)))
                                .toList()));
        remove(steps, Refs.to(plan.machine), plan.removal);
        return plan.storage
                .map(owned ->
                        deleteImages(steps, Set.copyOf(owned.deleting(images).doubts())))
                .orElseGet(() -> Outcome.succeeded(Text.of("deleting.doneAlone")));
    }

    private void remove(Steps steps, DomainRef ref, RemovalPlan plan) {
        Definitions definitions = new Definitions(steps.driver());
        if (plan.definesFirst()) {
            String xml = definitions.saved(ref).join();
            steps.make(
                    ref.name(),
                    () -> steps.driver().call(new DomainDefine(xml, 0)),
                    defined -> definitions.undefine(ref, plan).join());
        }
        if (ref.id() >= 0) {
            definitions.forceOff(ref).join();
            steps.keep(Text.of("deleting.onlyForcedOff", ref.name()));
        }
        if (plan.undefines()) {
            definitions.undefine(ref, plan).join();
        }
    }

    private Outcome<Done> deleteImages(Steps steps, Set<Text> acceptedDoubts) {
        ImageSurvey survey = new ImageSurvey(steps.driver());
        try {
            survey.delete(images, acceptedDoubts).join();
            return Outcome.succeeded(Text.of("deleting.doneWith", Listing.of(images)));
        } catch (CompletionException thrown) {
            Failure failure = Failures.of(thrown);
            List<String> left = survey.look(Set.copyOf(images))
                    .thenApply(now ->
                            images.stream().filter(image -> !now.lacks(image)).toList())
                    .exceptionally(unanswered -> images)
                    .join();
            List<String> gone =
                    images.stream().filter(image -> !left.contains(image)).toList();
            Text text = Text.sentences(
                    Text.of("deleting.imagesLeft", machine.name(), failure.cause()),
                    gone.isEmpty() ? Text.NONE : Text.of("deleting.alsoGone", String.join(", ", gone)),
                    Text.of("jobs.leftBehind", String.join(", ", left)));
            return Outcome.<Done>of(Outcome.Kind.PARTLY_DONE, new Failure(text, failure.detail()))
                    .withLeftovers(left);
        }
    }
}
