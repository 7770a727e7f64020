package org.virtloom.connection.operation.migrate;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.MoveMarks;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.storage.Deletability;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/** The files that a move has left on a host. */
record OldCopies(Driver driver) {
    /** The files that are unchanged since the move and unused. {@code machine} is the machine that left them. */
    CompletableFuture<List<String>> deletable(UUID machine, List<MoveMarks.OldCopy> marks) {
        if (marks.isEmpty()) {
            return completedFuture(List.of());
        }
        return new ImageSurvey(driver)
                .wholeHost(marks.stream().map(MoveMarks.OldCopy::path).collect(Collectors.toSet()))
                .thenCombine(
                        new Domains(driver).read(machine),
                        (storage, twin) -> unused(
                                storage,
                                marks.stream()
                                        .filter(old -> storage.isUnchanged(old.path(), old.stamp()))
                                        .map(MoveMarks.OldCopy::path)
                                        // No XML names the default TPM state folder, so keep its files while the
                                        // machine is defined here.
                                        .filter(path -> twin.isEmpty() || !path.contains("/" + machine + "/"))
                                        .distinct()
                                        .toList()));
    }

    /** Reports what was deleted and what was kept. If the host refuses or is lost, the outcome is partly done. */
    Outcome<Done> delete(String host, UUID machine, List<MoveMarks.OldCopy> marks) {
        List<String> all = marks.stream().map(MoveMarks.OldCopy::path).toList();
        try {
            List<String> unused = deletable(machine, marks).join();
            if (!unused.isEmpty()) {
                new ImageSurvey(driver).delete(unused).join();
            }
            List<String> kept =
                    all.stream().filter(path -> !unused.contains(path)).toList();
            return Outcome.succeeded(Text.sentences(
                    unused.isEmpty() ? Text.NONE : Text.of("migration.old.deleted", host, Listing.of(unused)),
                    kept.isEmpty() ? Text.NONE : Text.of("migration.old.kept", host, Listing.of(kept))));
        } catch (CompletionException thrown) {
            Failure failure = Failures.of(thrown);
            Text text =
                    Text.sentences(failure.cause(), Text.of("migration.old.mayRemain", host, String.join(", ", all)));
            boolean untouched = new ImageSurvey(driver)
                    .look(Set.copyOf(all))
                    .thenApply(now -> all.stream().noneMatch(now::lacks))
                    .exceptionally(unanswered -> false)
                    .join();
            return Outcome.<Done>of(
                            untouched ? Outcome.Kind.FAILED : Outcome.Kind.PARTLY_DONE,
                            new Failure(text, failure.detail()))
                    .withLeftovers(all);
        }
    }

    /** The outcome of a finished move whose old copies were then deleted. If that failed, it is partly done. */
    static <T> Outcome<T> afterMove(Text moved, Outcome<Done> deleted) {
        return Outcome.<T>of(
                        deleted.isSuccess() ? Outcome.Kind.SUCCEEDED : Outcome.Kind.PARTLY_DONE,
                        new Failure(Text.sentences(moved, deleted.text()), deleted.detail()))
                .withLeftovers(deleted.leftovers());
    }

    // If a file must be kept, its backing files are kept too.
    private static List<String> unused(StorageMap storage, List<String> together) {
        Deletability check = new Deletability(storage, together);
        if (!check.doubts().isEmpty()) {
            return List.of();
        }
        List<String> rest =
                together.stream().filter(path -> check.obstacle(path).isEmpty()).toList();
        return rest.equals(together) ? rest : unused(storage, rest);
    }
}
