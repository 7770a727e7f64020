package org.virtloom.ui.machine.console;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.geometry.Orientation;
import javafx.scene.AccessibleRole;
import javafx.scene.Cursor;
import javafx.scene.canvas.Canvas;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.control.ScrollBar;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.input.ScrollEvent;
import javafx.scene.layout.Region;
import org.virtloom.model.terminal.Line;
import org.virtloom.model.terminal.Terminal;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.widgets.Controls;

/** A terminal on a canvas, with scrollback and selection. However fast the guest writes, it is drawn once a frame. */
final class TerminalSurface extends Region {
    private static final int LARGEST_TYPE = 14;
    private static final int SMALLEST_TYPE = 9;
    // The size that a guest assumes for a serial terminal, until it is told otherwise.
    private static final int USUAL_COLUMNS = 80;
    private static final int USUAL_ROWS = 24;
    private static final int PADDING = 4;
    private static final int LINES_PER_NOTCH = 3;
    private static final long FOLLOW = Long.MAX_VALUE;
    private static final Terminal.Place NOWHERE = new Terminal.Place(-1, 0);

    /** A row as it was last drawn. The cursor is -1 when it is elsewhere. */
    private record Drawn(Line line, int selectedFrom, int selectedTo, int cursor) {}

    private final SerialViewModel model;
    private final Canvas canvas = new Canvas();
    private final ScrollBar bar = new ScrollBar();
    private final Map<Integer, Drawn> drawn = new HashMap<>();
    private final Map<Integer, TerminalPainter> painters = new HashMap<>();
    private final BooleanProperty hasSelection = new SimpleBooleanProperty();
    private TerminalPainter painter = new TerminalPainter(LARGEST_TYPE);
    private Terminal terminal;
    private Terminal.Page page;
    private Terminal.Place anchor = NOWHERE;
    private Terminal.Place reach = NOWHERE;
    private long wantedFirst = FOLLOW;
    private double wheel;
    private boolean movingBar;

    TerminalSurface(SerialViewModel model) {
        this.model = model;
        terminal = model.terminal();
        page = terminal.page(FOLLOW);
        setId("terminal");
        getStyleClass().add("terminal");
        setFocusTraversable(true);
        setMinSize(0, 0);
        setPrefSize(0, 0);
        setAccessibleRole(AccessibleRole.TEXT);

        bar.setOrientation(Orientation.VERTICAL);
        bar.valueProperty().subscribe((before, after) -> {
            if (!movingBar) {
                scrollTo(Math.round(after.doubleValue()));
            }
        });
        canvas.setManaged(false);
        canvas.setCursor(Cursor.TEXT);
        bar.setManaged(false);
        getChildren().addAll(canvas, bar);
        model.written().listen(this::requestLayout);
        focusedProperty().subscribe((before, after) -> {
            drawn.clear();
            requestLayout();
        });
        addEventHandler(MouseEvent.MOUSE_PRESSED, event -> {
            requestFocus();
            event.consume();
        });
        canvas.setOnMousePressed(this::startSelection);
        canvas.setOnMouseDragged(this::extendSelection);
        addEventFilter(ScrollEvent.SCROLL, this::scroll);
    }

    Command copy() {
        return new Command(
                "terminal-copy",
                Messages.get("common.copy"),
                hasSelection.map(some -> some ? "" : Messages.get("console.obstacle.noSelection")),
                () -> Controls.copy(terminal.text(first(), last())));
    }

    Command paste() {
        return new Command(
                "terminal-paste",
                Messages.get("console.serial.paste"),
                model.derive(model::obstacle),
                () -> send(terminal.pasting(ScreenSurface.clipboardText())));
    }

    Command selectAll() {
        return new Command(
                "terminal-select-all",
                Messages.get("console.serial.selectAll"),
                model.derive(model::obstacle),
                () -> select(
                        new Terminal.Place(page.oldest(), 0),
                        new Terminal.Place(page.newest() + page.lines().size() - 1, page.columns())));
    }

    Terminal terminal() {
        return terminal;
    }

    /** Sends typed text, and scrolls back to the cursor. */
    void send(String text) {
        if (!text.isEmpty()) {
            model.send(text);
            wantedFirst = FOLLOW;
            select(NOWHERE, NOWHERE);
        }
    }

    void scrollPages(int count) {
        scrollTo(page.first() + (long) count * (page.lines().size() - 1));
    }

    @Override
    protected void layoutChildren() {
        if (!terminal.equals(model.terminal())) {
            terminal = model.terminal();
            wantedFirst = FOLLOW;
            anchor = NOWHERE;
            reach = NOWHERE;
            hasSelection.set(false);
        }
        double barWidth = snapSizeX(bar.prefWidth(-1));
        double width = Math.floor(getWidth() - barWidth - 2 * PADDING);
        double height = Math.floor(getHeight() - 2 * PADDING);
        if (width <= 0 || height <= 0) {
            return;
        }
        if (width != canvas.getWidth() || height != canvas.getHeight()) {
            painter = largestFitting(width, height);
            canvas.setWidth(width);
            canvas.setHeight(height);
            canvas.relocate(PADDING, PADDING);
            canvas.getGraphicsContext2D().clearRect(0, 0, width, height);
            drawn.clear();
        }
        bar.resizeRelocate(getWidth() - barWidth, 0, barWidth, getHeight());
        terminal.resize((int) (width / painter.cellWidth), (int) (height / painter.cellHeight));
        draw();
    }

    private TerminalPainter largestFitting(double width, double height) {
        for (int size = LARGEST_TYPE; size > SMALLEST_TYPE; size--) {
            TerminalPainter candidate = painters.computeIfAbsent(size, TerminalPainter::new);
            if (candidate.cellWidth * USUAL_COLUMNS <= width && candidate.cellHeight * USUAL_ROWS <= height) {
                return candidate;
            }
        }
        return painters.computeIfAbsent(SMALLEST_TYPE, TerminalPainter::new);
    }

    private void draw() {
        page = terminal.page(wantedFirst);
        GraphicsContext pen = canvas.getGraphicsContext2D();
        for (int row = 0; row < page.lines().size(); row++) {
            long number = page.first() + row;
            Drawn now = new Drawn(
                    page.lines().get(row),
                    columnIn(number, first()),
                    columnIn(number, last()),
                    page.cursor()
                            .filter(place -> place.line() == number)
                            .map(Terminal.Place::column)
                            .orElse(-1));
            Drawn before = drawn.put(row, now);
            if (before == null
                    || !before.line().looksLike(now.line())
                    || before.cursor() != now.cursor()
                    || before.selectedFrom() != now.selectedFrom()
                    || before.selectedTo() != now.selectedTo()) {
                painter.row(pen, now.line(), row, page.columns());
                painter.selection(pen, row, now.selectedFrom(), now.selectedTo());
                if (now.cursor() >= 0) {
                    painter.cursor(pen, row, now.cursor(), isFocused());
                }
            }
        }
        setAccessibleText(page.lines().stream()
                .map(line -> line.text(0, page.columns()).stripTrailing())
                .collect(Collectors.joining("\n")));
        long history = page.newest() - page.oldest();
        movingBar = true;
        bar.setMin((double) page.oldest());
        bar.setMax((double) page.newest());
        bar.setValue((double) page.first());
        bar.setVisibleAmount(
                (double) history * page.lines().size() / (history + page.lines().size()));
        bar.setBlockIncrement(page.lines().size());
        bar.setVisible(history > 0);
        movingBar = false;
    }

    private int columnIn(long line, Terminal.Place place) {
        return place.line() == line ? place.column() : place.line() < line ? 0 : page.columns();
    }

    private Terminal.Place first() {
        return anchor.compareTo(reach) < 0 ? anchor : reach;
    }

    private Terminal.Place last() {
        return anchor.compareTo(reach) < 0 ? reach : anchor;
    }

    private void select(Terminal.Place from, Terminal.Place to) {
        anchor = from;
        reach = to;
        hasSelection.set(!from.equals(to));
        requestLayout();
    }

    private void startSelection(MouseEvent event) {
        if (event.getButton() != MouseButton.PRIMARY) {
            return;
        }
        Terminal.Place place = placeOf(event);
        if (event.getClickCount() == 1) {
            select(event.isShiftDown() && hasSelection.get() ? anchor : place, place);
            return;
        }
        // A double click selects a word, and a triple click selects the row.
        Line line = page.lines().get((int) (place.line() - page.first()));
        int from = Math.min(page.columns(), (int) (event.getX() / painter.cellWidth));
        int to = from;
        while (from > 0 && (event.getClickCount() > 2 || line.character(from - 1) != ' ')) {
            from--;
        }
        while (to < page.columns() && (event.getClickCount() > 2 || line.character(to) != ' ')) {
            to++;
        }
        select(new Terminal.Place(place.line(), from), new Terminal.Place(place.line(), to));
    }

    private void extendSelection(MouseEvent event) {
        if (event.isPrimaryButtonDown() && event.getClickCount() < 2) {
            if (event.getY() < 0 || event.getY() > canvas.getHeight()) {
                scrollTo(page.first() + (event.getY() < 0 ? -1 : 1));
            }
            select(anchor, placeOf(event));
        }
    }

    private Terminal.Place placeOf(MouseEvent event) {
        int row = Math.max(0, Math.min(page.lines().size() - 1, (int) (event.getY() / painter.cellHeight)));
        return new Terminal.Place(page.first() + row, Math.max(0, Math.min(page.columns(), (int)
                Math.round(event.getX() / painter.cellWidth))));
    }

    private void scroll(ScrollEvent event) {
        event.consume();
        wheel += LINES_PER_NOTCH * event.getDeltaY() / Math.max(1, event.getMultiplierY());
        int lines = (int) wheel;
        wheel -= lines;
        scrollTo(Math.max(page.oldest(), Math.min(wantedFirst, page.newest())) - lines);
    }

    private void scrollTo(long line) {
        wantedFirst = line >= page.newest() ? FOLLOW : line;
        requestLayout();
    }
}
