package org.virtloom.ui.kit.widgets;

import java.util.List;
import java.util.function.Predicate;
import javafx.scene.Node;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressIndicator;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Checklist;
import org.virtloom.ui.kit.Tone;

/** A {@link Checklist}: each finding with its verdict and fix, and the box that accepts the warnings. */
public final class ChecklistView extends VBox {
    private static final int SPINNER_SIZE = 14;

    public ChecklistView(Checklist checklist) {
        this(checklist, finding -> true, true);
    }

    public ChecklistView(Checklist checklist, Predicate<Finding> listed, boolean asksToAccept) {
        super(8);
        setId("checks");
        CheckBox accept = Nodes.shownWhen(
                checklist.needsAccepting().map(needed -> needed && asksToAccept),
                Controls.checkBox("accept-warnings", Messages.get("common.acceptWarnings"), checklist.accepted()));
        VBox rows = new VBox(6);
        checklist
                .findings()
                .subscribe(findings -> rows.getChildren()
                        .setAll(findings.map(all -> all.stream()
                                        .filter(listed)
                                        .map(ChecklistView::row)
                                        .toList())
                                .orElseGet(() -> List.of(checking()))));
        getChildren().addAll(rows, accept);
    }

    public static Node row(Finding finding) {
        Label verdict = Nodes.label(Messages.of("common.verdict", finding.verdict()), "toned", "verdict");
        Node icon = Icons.of(icon(finding.verdict()), "toned");
        verdict.setGraphic(icon);
        Nodes.setTone(icon, tone(finding.verdict()));
        Nodes.setTone(verdict, tone(finding.verdict()));
        VBox words = new VBox(1, Nodes.paragraph(finding.text().toString()));
        if (!finding.advice().isEmpty()) {
            words.getChildren().add(Nodes.paragraph(finding.advice().toString(), "muted", "small-text"));
        }
        return new HBox(8, verdict, Nodes.growing(words));
    }

    public static Tone tone(Verdict verdict) {
        return switch (verdict) {
            case PASS -> Tone.GOOD;
            case NOTE -> Tone.ACCENT;
            case UNKNOWN -> Tone.NEUTRAL;
            case WARNING -> Tone.WARNING;
            case BLOCKER -> Tone.BAD;
        };
    }

    private static Ikon icon(Verdict verdict) {
        return switch (verdict) {
            case PASS -> Feather.CHECK_CIRCLE;
            case NOTE -> Feather.INFO;
            case UNKNOWN -> Feather.HELP_CIRCLE;
            case WARNING -> Feather.ALERT_TRIANGLE;
            case BLOCKER -> Feather.X_OCTAGON;
        };
    }

    private static Node checking() {
        ProgressIndicator spinner = new ProgressIndicator();
        spinner.setPrefSize(SPINNER_SIZE, SPINNER_SIZE);
        return Nodes.row(spinner, Nodes.label(Messages.get("common.checking"), "muted"));
    }
}
