package org.virtloom.ui.activity;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.activity.AlertBook;
import org.virtloom.model.platform.AppFolders;

/**
 * The {@link AlertBook} on the disk, so that an alert is raised once, by the Virtloom instance that sees it first.
 * Methods block.
 */
public final class AlertLedger {
    private final Optional<ActivityFolder> folder;
    private AlertBook book = AlertBook.EMPTY;
    private boolean unsaved;

    private AlertLedger(Optional<ActivityFolder> folder) {
        this.folder = folder;
    }

    public static AlertLedger in(AppFolders folders, Consumer<String> warnings) {
        return new AlertLedger(Optional.of(new ActivityFolder(folders.activity(), warnings)));
    }

    public static AlertLedger inMemory() {
        return new AlertLedger(Optional.empty());
    }

    /** As it was last read or changed. */
    public AlertBook book() {
        return book;
    }

    /** Reads the changes of other Virtloom instances. */
    public void read() {
        change(UnaryOperator.identity());
    }

    /** Returns the book as it was before the change. If saving fails, the change is kept in memory for this run. */
    public AlertBook change(UnaryOperator<AlertBook> change) {
        AlertBook[] before = {book};
        // Do not create the folder if there is nothing to write.
        if (folder.filter(shared ->
                        Files.exists(fileIn(shared)) || !change.apply(book).equals(book))
                .isPresent()) {
            ActivityFolder shared = folder.get();
            try {
                shared.locked(() -> {
                    Optional<AlertBook> stored = shared.readDocument(fileIn(shared), AlertLedger::read);
                    before[0] = unsaved ? book : stored.orElse(book);
                    book = change.apply(before[0]);
                    if (!book.equals(stored.orElse(AlertBook.EMPTY))) {
                        shared.writeDocument(fileIn(shared), write(book));
                    }
                    return Done.DONE;
                });
                unsaved = false;
                return before[0];
            } catch (IOException e) {
                unsaved = true;
                shared.tellOfFailure(e);
            }
        }
        book = change.apply(before[0]);
        return before[0];
    }

    private static Path fileIn(ActivityFolder shared) {
        return shared.path.resolve("alerts.json");
    }

    private static JsonObject write(AlertBook book) {
        JsonObject root = new JsonObject();
        root.add("alerts", StoredFields.array(book.notes().entrySet(), each -> {
            JsonObject object = new JsonObject();
            object.addProperty("key", each.getKey());
            object.addProperty("scope", each.getValue().scope());
            object.addProperty("raised", each.getValue().raisedMillis());
            object.addProperty("occurred", each.getValue().occurredMillis());
            object.addProperty("dismissed", each.getValue().dismissed());
            return object;
        }));
        return root;
    }

    private static AlertBook read(JsonObject root) {
        return new AlertBook(StoredFields.list(root, "alerts")
                .map(JsonElement::getAsJsonObject)
                .collect(Collectors.toUnmodifiableMap(
                        object -> StoredFields.text(object, "key"),
                        object -> new AlertBook.Note(
                                StoredFields.text(object, "scope"),
                                StoredFields.number(object, "raised"),
                                StoredFields.number(object, "occurred"),
                                StoredFields.flag(object, "dismissed")))));
    }
}
