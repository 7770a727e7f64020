package org.virtloom.ui.kit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.virtloom.model.check.Finding;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** One input of a form. Every value is text; a flag is on when its text is not empty. */
public final class Field {
    /** How a field is entered. */
    public enum Kind {
        TEXT,
        LINES,
        /** An XML document, at the form's full width. */
        XML,
        PASSWORD,
        FLAG,
        CHOICE,
        /** Any number of the choices, each on a line of its own. */
        SEVERAL,
        /** Free text with a list of suggestions. */
        SUGGESTION
    }

    /** A value and its label. */
    public record Choice(String value, String label) {
        public static Choice of(String value) {
            return new Choice(value, value);
        }
    }

    /** Throws if the value is invalid. */
    public interface Check {
        void check(String value) throws InputException;
    }

    public static final String ON = "on";

    private final String id;
    private final String label;
    private final Kind kind;
    private final StringProperty value;
    private final ObservableList<Choice> choices = FXCollections.observableArrayList();
    private final BooleanProperty shown = new SimpleBooleanProperty(true);
    private final List<Check> checks = new ArrayList<>();
    private final StringProperty note = new SimpleStringProperty("");
    private String initial;
    private String hint = "";
    private String lock = "";
    private Optional<Command> helper = Optional.empty();
    private Optional<Checklist> checklist = Optional.empty();

    public Field(String id, String label, Kind kind, String initial) {
        this.id = id;
        this.label = label;
        this.kind = kind;
        this.initial = initial;
        value = new SimpleStringProperty(initial);
    }

    /**
     * A field that shows a checklist. It is hidden while there is nothing to report, and blocks the form until the
     * findings allow it.
     */
    public static Field of(Checklist checklist) {
        Field field = new Field("checks", "", Kind.FLAG, "");
        field.checklist = Optional.of(checklist);
        checklist.accepted().subscribe(accepted -> field.value.set(accepted ? ON : ""));
        return field.shownWhen(checklist.findings().map(found -> !found.equals(Optional.of(List.<Finding>of()))))
                .check(unused -> {
                    if (!checklist.allows()) {
                        throw new InputException(Text.of("blocks.check.changed"));
                    }
                });
    }

    public Optional<Checklist> checklist() {
        return checklist;
    }

    /** The unit, or what an empty field means. */
    public Field hint(String text) {
        hint = text;
        return this;
    }

    public Field check(Check check) {
        checks.add(check);
        return this;
    }

    public Field required() {
        return check(text -> {
            if (text.isBlank()) {
                throw new InputException(Text.of("common.required"));
            }
        });
    }

    /** Makes the field read-only for this reason. An empty reason leaves it editable. */
    public Field lock(String reason) {
        lock = reason;
        return this;
    }

    /** Puts a button beside the input that helps to fill it in, such as Browse. */
    public Field helpedBy(Command command) {
        helper = Optional.of(command);
        return this;
    }

    /** A note that is shown below the input while the value is valid. */
    public Field noting(ObservableValue<String> remark) {
        note.bind(remark);
        return this;
    }

    public ObservableValue<String> note() {
        return note;
    }

    public Optional<Command> helper() {
        return helper;
    }

    public Field shownWhen(ObservableValue<Boolean> condition) {
        shown.bind(condition);
        return this;
    }

    /** Sets the choices. The current value stays among them, so that opening a form never changes anything. */
    public Field offer(List<Choice> offered) {
        boolean missing = kind == Kind.CHOICE
                && !text().isEmpty()
                && offered.stream().noneMatch(choice -> choice.value().equals(text()));
        choices.setAll(
                missing
                        ? Stream.concat(Stream.of(Choice.of(text())), offered.stream())
                                .toList()
                        : offered);
        return this;
    }

    /** Changes the initial value, but keeps what the user has typed. */
    public void rebase(String fresh) {
        boolean untouched = !isChanged();
        initial = fresh;
        if (untouched) {
            value.set(fresh);
            offer(List.copyOf(choices));
        }
    }

    /** Why the value is invalid; empty if it is valid. */
    public String problem() {
        try {
            for (Check check : shown.get() ? checks : List.<Check>of()) {
                check.check(text());
            }
            return "";
        } catch (InputException e) {
            return String.valueOf(e.getMessage());
        }
    }

    public ObservableValue<Boolean> isAnyOf(String... values) {
        return value.map(List.of(values)::contains);
    }

    public String text() {
        return value.get();
    }

    /** Whether its value changes letter by letter. */
    public boolean isTyped() {
        return kind != Kind.FLAG && kind != Kind.CHOICE && kind != Kind.SEVERAL;
    }

    public boolean isOn() {
        return !text().isEmpty();
    }

    public boolean isChanged() {
        return !text().equals(initial);
    }

    public String id() {
        return id;
    }

    public String label() {
        return label;
    }

    public Kind kind() {
        return kind;
    }

    public StringProperty value() {
        return value;
    }

    public ObservableList<Choice> choices() {
        return choices;
    }

    public ObservableValue<Boolean> shown() {
        return shown;
    }

    public String hintText() {
        return hint;
    }

    public String lockReason() {
        return lock;
    }
}
