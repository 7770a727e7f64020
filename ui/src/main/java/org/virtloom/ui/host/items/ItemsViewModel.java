package org.virtloom.ui.host.items;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.ui.fleet.Content;
import org.virtloom.ui.fleet.Loader;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.Units;

/** A table of things on a host: its columns, rows, selection and actions. */
public final class ItemsViewModel<T> {
    /** {@code bar} gives a share from 0 to 1 to draw beside the text, or NaN. */
    public record Column<T>(
            String title,
            int width,
            boolean figure,
            Function<T, String> text,
            Function<T, Tone> tone,
            ToDoubleFunction<T> bar,
            Comparator<T> order) {
        public static <T> Column<T> text(String title, int width, Function<T, String> text) {
            return new Column<>(
                    title,
                    width,
                    false,
                    text,
                    item -> Tone.NEUTRAL,
                    item -> Double.NaN,
                    Comparator.comparing(text, NaturalOrder::compare));
        }

        /** NaN is no data. */
        public static <T> Column<T> bytes(String title, ToDoubleFunction<T> bytes) {
            return new Column<>(
                    title,
                    90,
                    true,
                    item -> Units.bytes(bytes.applyAsDouble(item)),
                    item -> Tone.NEUTRAL,
                    item -> Double.NaN,
                    Comparator.comparingDouble(bytes));
        }

        public Column<T> toned(Function<T, Tone> by) {
            return new Column<>(title, width, figure, text, by, bar, order);
        }

        public Column<T> withBar(ToDoubleFunction<T> share) {
            return new Column<>(title, width, figure, text, tone, share, Comparator.comparingDouble(share));
        }
    }

    /** The icon of an action. Those that look like {@code MORE} are only in the menus. */
    public enum Look {
        ADD,
        START,
        STOP,
        REFRESH,
        UPLOAD,
        DOWNLOAD,
        EDIT,
        XML,
        DELETE,
        PIN,
        REVEAL,
        MORE
    }

    /** A command and its place. */
    public record Action(Command command, Look look) {}

    private final String id;
    private final HostScope scope;
    private final Function<T, String> key;
    private final List<Column<T>> columns = new ArrayList<>();
    private final List<Action> actions = new ArrayList<>();
    private final StringProperty filter = new SimpleStringProperty("");
    private final ObjectProperty<Optional<Blank>> blank = new SimpleObjectProperty<>(Optional.empty());
    private final ObjectProperty<List<T>> rows = new SimpleObjectProperty<>(List.of());
    private final ObjectProperty<Optional<T>> selected = new SimpleObjectProperty<>(Optional.empty());
    private final StringProperty emptyText = new SimpleStringProperty("");
    private final Signal changed = new Signal();
    private List<T> all = List.of();
    private String whenEmpty = "";
    private String wantedKey = "";
    private boolean selectsFirst;
    private Optional<Command> opener = Optional.empty();

    /** {@code key} identifies an item across reloads, so that the selection is kept. */
    public ItemsViewModel(String id, HostScope scope, Function<T, String> key) {
        this.id = id;
        this.scope = scope;
        this.key = key;
        scope.changed().listen(changed::fire);
        filter.subscribe((before, after) -> update());
    }

    public ItemsViewModel<T> column(Column<T> column) {
        columns.add(column);
        return this;
    }

    public ItemsViewModel<T> column(String title, int width, Function<T, String> text) {
        return column(Column.text(title, width, text));
    }

    public ItemsViewModel<T> action(Look look, Command command) {
        actions.add(new Action(command, look));
        return this;
    }

    /** For a table whose selection the rest of the page is about. */
    public ItemsViewModel<T> selectingFirst() {
        selectsFirst = true;
        return this;
    }

    /** What Enter and a double click do. */
    public ItemsViewModel<T> opening(Command command) {
        opener = Optional.of(command);
        return this;
    }

    /** Keeps the rows in sync with a loader. */
    public void follow(Loader<?, List<T>> loader, Content what, String none) {
        loader.changed()
                .changes()
                .subscribe(unused -> show(loader.value().orElse(List.of()), scope.blank(loader, what), none));
    }

    public void show(List<T> items, Optional<Blank> instead, String none) {
        all = items;
        whenEmpty = none;
        blank.set(instead);
        update();
    }

    /** A command that changes the host. */
    public Command change(String command, String label, Supplier<String> obstacle, Runnable action) {
        return new Command(
                command,
                label,
                changed.changes().map(unused -> scope.obstacle().isEmpty() ? obstacle.get() : scope.obstacle()),
                action);
    }

    /** A command that changes the selected item. */
    public Command changeSelected(String command, String label, Function<T, String> obstacle, Consumer<T> action) {
        return onSelected(
                command, label, item -> scope.obstacle().isEmpty() ? obstacle.apply(item) : scope.obstacle(), action);
    }

    /** A command that only looks at the selected item. */
    public Command onSelected(String command, String label, Function<T, String> obstacle, Consumer<T> action) {
        return new Command(
                command,
                label,
                changed.changes()
                        .map(unused -> selected.get().map(obstacle).orElse(Messages.get("resources.selectOne"))),
                () -> selected.get().ifPresent(action));
    }

    /** The item need not be listed yet. */
    public void select(String itemKey) {
        wantedKey = itemKey;
        updateSelection();
    }

    public String keyOf(T item) {
        return key.apply(item);
    }

    public String id() {
        return id;
    }

    public List<Column<T>> columns() {
        return columns;
    }

    public List<Action> actions() {
        return actions;
    }

    public Optional<Command> opener() {
        return opener;
    }

    public StringProperty filter() {
        return filter;
    }

    public List<T> all() {
        return all;
    }

    /** The rows that match the filter. */
    public ObservableValue<List<T>> rows() {
        return rows;
    }

    public ObservableValue<Optional<T>> selected() {
        return selected;
    }

    public ObservableValue<Optional<Blank>> blank() {
        return blank;
    }

    public ObservableValue<String> emptyText() {
        return emptyText;
    }

    private void update() {
        String wanted = filter.get().strip().toLowerCase(Locale.ROOT);
        emptyText.set(
                all.isEmpty()
                        ? whenEmpty
                        : Messages.get("resources.noMatch", filter.get().strip()));
        rows.set(
                wanted.isEmpty()
                        ? all
                        : all.stream()
                                .filter(item -> columns.stream()
                                        .anyMatch(column -> !column.figure()
                                                && column.text()
                                                        .apply(item)
                                                        .toLowerCase(Locale.ROOT)
                                                        .contains(wanted)))
                                .toList());
        updateSelection();
    }

    private void updateSelection() {
        selected.set(rows.get().stream()
                .filter(item -> key.apply(item).equals(wantedKey))
                .findFirst()
                .or(() -> rows.get().stream().filter(item -> selectsFirst).findFirst()));
        if (wantedKey.isEmpty()) {
            wantedKey = selected.get().map(key).orElse("");
        }
        changed.fire();
    }
}
