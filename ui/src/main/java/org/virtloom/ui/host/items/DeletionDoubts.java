package org.virtloom.ui.host.items;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.storage.DoubtException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.text.Text;
import org.virtloom.ui.kit.Checklist;
import org.virtloom.ui.kit.Field;

/** The part of a form that holds a deletion back until the user accepts what the host could not check. */
public final class DeletionDoubts {
    private final Checklist checklist = new Checklist();
    private final Field field = Field.of(checklist);
    private Set<Text> shown = Set.of();

    public DeletionDoubts() {
        checklist.show(List.of());
    }

    public Field field() {
        return field;
    }

    public void show(List<Text> doubts) {
        shown = Set.copyOf(doubts);
        checklist.show(doubts.stream()
                .map(doubt -> Finding.of("use-unknown", Verdict.WARNING, doubt))
                .toList());
    }

    public Set<Text> accepted() {
        return checklist.accepted().get() ? shown : Set.of();
    }

    /** Shows the doubts that stop a deletion. Its future must complete on the UI thread. */
    public <T> CompletableFuture<T> watching(CompletableFuture<T> deletion) {
        return deletion.whenComplete((done, failure) -> {
            if (failure != null && Futures.unwrap(failure) instanceof DoubtException refusal) {
                show(refusal.doubts());
            }
        });
    }
}
