package org.virtloom.ui.kit.widgets;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.StackPane;
import javafx.util.Duration;
import org.fxmisc.flowless.VirtualizedScrollPane;
import org.fxmisc.richtext.CodeArea;
import org.fxmisc.richtext.model.StyleSpansBuilder;

/** Highlighted XML or a diff. */
public final class CodeView extends StackPane {
    private static final Pattern XML = Pattern.compile(
            "(?<comment><!--[\\s\\S]*?-->)|(?<tag></?[\\w:.-]++|/?>)|(?<attribute>(?<![\\w:.-])[\\w:.-]++(?==[\"']))|(?<value>(?<==)(?:\"[^\"<]*+\"|'[^'<]*+'))");
    private static final Pattern DIFF = Pattern.compile("(?m)(?<added>^\\+.*)|(?<removed>^-.*)|(?<comment>^[@#].*)");

    private static final Duration BLINK = Duration.millis(500);

    private final CodeArea area = new CodeArea();
    private boolean diff;
    private int markedLine = -1;

    private CodeView(boolean diff) {
        getStyleClass().add("code-view");
        area.setEditable(false);
        // The timer of a blinking caret would run for ever in a closed window, and keep it in memory.
        area.getCaretSelectionBind()
                .getUnderlyingCaret()
                .blinkRateProperty()
                .bind(Nodes.windowInView(this).map(inView -> inView ? BLINK : Duration.ZERO));
        area.textProperty().addListener((text, before, after) -> highlight());
        // Tab moves the focus, as in other controls. Otherwise keyboard users could not leave the editor.
        area.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.TAB && !event.isControlDown()) {
                event.consume();
                fireEvent(new KeyEvent(
                        KeyEvent.KEY_PRESSED, "", "", KeyCode.TAB, event.isShiftDown(), true, false, false));
            }
        });
        setDiff(diff);
        setMinSize(0, 60);
        getChildren().add(new VirtualizedScrollPane<>(area));
    }

    public static CodeView forXml() {
        return new CodeView(false);
    }

    public static CodeView forDiff() {
        return new CodeView(true);
    }

    public void setDiff(boolean isDiff) {
        diff = isDiff;
        area.setParagraphGraphicFactory(isDiff ? null : CodeView::lineNumber);
        highlight();
    }

    public void setEditable(boolean editable) {
        area.setEditable(editable);
    }

    public ObservableValue<String> text() {
        return area.textProperty();
    }

    /** Replaces the text, and stays near the same place. Undo does not reach back past it. */
    public void setText(String text) {
        if (!text.equals(area.getText())) {
            int caret = area.getCaretPosition();
            markLine(0);
            area.replaceText(text);
            area.getUndoManager().forgetHistory();
            area.moveTo(Math.min(caret, area.getLength()));
            area.requestFollowCaret();
        }
    }

    /** Marks a line, counted from 1, and goes to it; 0 marks none. */
    public void markLine(int line) {
        if (markedLine >= 0) {
            IntStream.range(0, area.getParagraphs().size())
                    .filter(index ->
                            !area.getParagraph(index).getParagraphStyle().isEmpty())
                    .forEach(area::clearParagraphStyle);
        }
        markedLine = Math.min(line, area.getParagraphs().size()) - 1;
        if (markedLine >= 0) {
            area.setParagraphStyle(markedLine, List.of("error-line"));
            area.moveTo(markedLine, 0);
            area.requestFollowCaret();
        }
    }

    /** Selects a match, wrapping around, and returns how many there are. A step of 0 stays on the current one. */
    public int find(String wanted, int step) {
        List<MatchResult> matches = wanted.isEmpty()
                ? List.of()
                : Pattern.compile(Pattern.quote(wanted), Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE)
                        .matcher(area.getText())
                        .results()
                        .toList();
        if (!matches.isEmpty()) {
            int passed = (int) matches.stream()
                    .filter(match -> match.start() < area.getSelection().getStart())
                    .count();
            MatchResult match = matches.get(Math.floorMod(passed + step, matches.size()));
            area.selectRange(match.start(), match.end());
            area.requestFollowCaret();
        }
        return matches.size();
    }

    // RichTextFX's own line numbers schedule a later layout for folding, which runs even if the window has closed.
    private static Node lineNumber(int index) {
        return Nodes.label(String.format(Locale.ROOT, "%4d ", index + 1), "lineno");
    }

    private void highlight() {
        List<String> styles =
                diff ? List.of("added", "removed", "comment") : List.of("comment", "tag", "attribute", "value");
        Matcher token = (diff ? DIFF : XML).matcher(area.getText());
        StyleSpansBuilder<Collection<String>> spans = new StyleSpansBuilder<>();
        int end = 0;
        while (token.find()) {
            spans.add(List.of(), token.start() - end);
            spans.add(
                    styles.stream()
                            .filter(style -> token.group(style) != null)
                            .map(style -> "code-" + style)
                            .toList(),
                    token.end() - token.start());
            end = token.end();
        }
        area.setStyleSpans(0, spans.add(List.of(), area.getLength() - end).create());
    }
}
