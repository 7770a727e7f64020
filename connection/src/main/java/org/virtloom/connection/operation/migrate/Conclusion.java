package org.virtloom.connection.operation.migrate;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.DomainJobs;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.operation.Steps;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.migration.GuestLocation;
import org.virtloom.model.migration.MarksAfterMove;
import org.virtloom.model.migration.MigrationChecks;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Durations;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/** The end of a migration: finds where the guest is, cleans up the destination, and builds the outcome. */
final class Conclusion {
    /** The files that remain on the source, or the reason why they could not be read. */
    private record LeftFiles(StorageMap storage, Text trouble) {
        static final LeftFiles NONE = new LeftFiles(StorageMap.EMPTY, Text.NONE);
    }

    private final Settlement settlement;
    private final MigrationChecks checks;
    private final List<String> madeImages;

    private final Text replaced;
    private volatile Optional<Throwable> failure = Optional.empty();

    /** {@code replaced} is the message about old copies that were deleted to make room, if any. */
    Conclusion(Settlement settlement, MigrationChecks checks, List<String> madeImages, Text replaced) {
        this.settlement = settlement;
        this.checks = checks;

        this.replaced = replaced;
        this.madeImages = new CopyOnWriteArrayList<>(madeImages);
    }

    void noteFailure(Throwable cause) {
        failure = Optional.of(cause);
    }

    /** {@code startNanos} is when the migration began; empty if it ended long ago. */
    Outcome<MigrationResult> reach(Steps steps, Optional<Long> startNanos) {
        try {
            GuestLocation seen = settlement.settle().join();
            Optional<Domain> arrived =
                    seen.destination().domain().filter(there -> seen.place() == GuestLocation.Place.DESTINATION);
            Arrival arrival = new Arrival(
                    steps,
                    checks,
                    settlement.source().host(),
                    settlement.destination().host());
            MarksAfterMove marks = new MarksAfterMove(checks);
            LeftFiles left = arrived.isPresent() && seen.isSettled() ? look(steps, marks.leftFiles()) : LeftFiles.NONE;
            Text remark = arrived.map(there -> Text.sentences(
                            arrival.carryAutostart(there), left.trouble, arrival.mark(there, marks.of(left.storage))))
                    .orElseGet(() -> Text.sentences(returnSnapshots(steps, seen), removeImages(steps, seen), replaced));
            Text copies = arrived.isPresent() && !madeImages.isEmpty() && kind(seen, remark) != Outcome.Kind.SUCCEEDED
                    ? Text.of("migration.imagesInUse", seen.destination().host(), Listing.of(madeImages))
                    : Text.NONE;
            Text words = Text.sentences(seen.words(settlement.plan().domain().name()), remark, copies);
            Text more = seen.place() == GuestLocation.Place.DESTINATION
                    ? startNanos
                            .map(nanos -> figures(arrived, steps.scheduler().since(nanos)))
                            .orElse(Text.NONE)
                    : cause().cause();
            Outcome<MigrationResult> outcome = Outcome.<MigrationResult>of(
                            kind(seen, remark),
                            new Failure(
                                    Text.sentences(words, more, arrived.isPresent() ? replaced : Text.NONE),
                                    cause().detail()))
                    .withValue(new MigrationResult(seen, words, List.of()))
                    .withLeftovers(seen.place() == GuestLocation.Place.DESTINATION ? List.of() : madeImages);
            return arrival.withOldCopy(outcome, marks.oldCopies(left.storage));
        } finally {
            settlement.source().close();
            settlement.destination().close();
        }
    }

    private Outcome.Kind kind(GuestLocation seen, Text remark) {
        return switch (seen.place()) {
            case DESTINATION ->
                seen.isSettled() && remark.isEmpty() ? Outcome.Kind.SUCCEEDED : Outcome.Kind.PARTLY_DONE;
            case SOURCE -> {
                if (!remark.isEmpty()
                        || !seen.source().answered()
                        || seen.source().isInTransit()) {
                    yield Outcome.Kind.PARTLY_DONE;
                }
                yield wasCancelled() && seen.isSettled() ? Outcome.Kind.CANCELLED : Outcome.Kind.FAILED;
            }
            case BOTH, SPLIT, UNKNOWN -> Outcome.Kind.UNKNOWN;
        };
    }

    private boolean wasCancelled() {
        return failure.filter(
                        cause -> cause instanceof LibvirtException refusal && refusal.is(ErrorCode.OPERATION_ABORTED))
                .isPresent();
    }

    // The hosts have been queried since, so a lost reply no longer means an unknown outcome.
    private Failure cause() {
        return failure.filter(cause -> !wasCancelled())
                .map(cause -> cause instanceof ConnectionException lost
                        ? new Failure(lost.text(), lost.detail())
                        : Failures.of(cause))
                .orElseGet(() -> new Failure(Text.of("common.cancelled"), ""));
    }

    private Text figures(Optional<Domain> arrived, Duration took) {
        OptionalLong downtime = arrived.map(there -> settlement
                        .destination()
                        .driver()
                        .thenCompose(driver -> new DomainJobs(driver).completed(there))
                        .exceptionally(unanswered -> DomainJob.NONE)
                        .join())
                .orElse(DomainJob.NONE)
                .downtimeMillis();
        return Text.sentences(
                Text.of("migration.took", Durations.words(took)),
                downtime.isPresent() ? Text.of("migration.downtime", downtime.getAsLong()) : Text.NONE);
    }

    private LeftFiles look(Steps steps, List<String> left) {
        try {
            return left.isEmpty()
                    ? LeftFiles.NONE
                    : new LeftFiles(
                            new ImageSurvey(steps.driver())
                                    .look(Set.copyOf(left))
                                    .join(),
                            Text.NONE);
        } catch (CompletionException unanswered) {
            return new LeftFiles(
                    StorageMap.EMPTY,
                    Text.of(
                            "migration.old.unread",
                            Listing.of(left),
                            Failures.of(unanswered).cause()));
        }
    }

    private Text returnSnapshots(Steps steps, GuestLocation seen) {
        Optional<CarriedSnapshots> snapshots = settlement.snapshots();
        if (snapshots.isEmpty() || seen.place() == GuestLocation.Place.DESTINATION) {
            return Text.NONE;
        }
        Text onDestination = Text.of(
                "migration.snapshotsThere",
                seen.destination().host(),
                snapshots.get().names());
        if (seen.place() != GuestLocation.Place.SOURCE || !seen.source().answered()) {
            return onDestination;
        }
        try {
            snapshots
                    .get()
                    .history()
                    .defineMissing(steps.driver(), Refs.to(settlement.plan().domain()));
            if (!seen.destination().answered()) {
                return onDestination;
            }
            snapshots
                    .get()
                    .removeFrom(
                            steps.driverOf(settlement.destination().host()),
                            settlement.plan().domain());
            return Text.NONE;
        } catch (CompletionException refused) {
            return Text.sentences(Failures.of(refused).cause(), onDestination);
        }
    }

    // Delete the images only if the guest is known to be on the source. Otherwise they may hold its newest data.
    private Text removeImages(Steps steps, GuestLocation seen) {
        if (seen.place() == GuestLocation.Place.SOURCE && seen.destination().answered()) {
            for (String image : List.copyOf(madeImages)) {
                try {
                    new ImageSurvey(steps.driverOf(settlement.destination().host()))
                            .discard(image)
                            .join();
                    madeImages.remove(image);
                } catch (CompletionException refused) {
                    break;
                }
            }
        }
        if (madeImages.isEmpty() || seen.place() == GuestLocation.Place.DESTINATION) {
            return Text.NONE;
        }
        return seen.place() == GuestLocation.Place.SOURCE
                ? Text.of("migration.imagesLeft", seen.destination().host(), Listing.of(madeImages))
                : Text.of("migration.imagesKept", seen.destination().host(), Listing.of(madeImages));
    }
}
