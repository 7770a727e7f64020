package org.virtloom.ui.kit.widgets;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.geometry.Insets;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressIndicator;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Checklist;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Tone;

/**
 * A {@link Checklist}: what needs attention with its fixes, one line for what passed, and the box that accepts the
 * warnings.
 */
public final class ChecklistView extends VBox {
    private static final int SPINNER_SIZE = 14;

    private final Checklist checklist;
    private final BooleanProperty unfolded = new SimpleBooleanProperty();

    public ChecklistView(Checklist checklist) {
        this(checklist, true);
    }

    public ChecklistView(Checklist checklist, boolean asksToAccept) {
        super(8);
        this.checklist = checklist;
        setId("checks");
        CheckBox accept = Nodes.shownWhen(
                checklist.needsAccepting().map(needed -> needed && asksToAccept),
                Controls.checkBox("accept-warnings", Messages.get("common.acceptWarnings"), checklist.accepted()));
        VBox problem = Nodes.named(
                "fix-problem", Nodes.shownWhen(checklist.fixProblem().map(Optional::isPresent), new VBox()));
        checklist
                .fixProblem()
                .subscribe(failure -> problem.getChildren()
                        .setAll(failure.stream().map(NoticesView::banner).toList()));
        VBox rows = new VBox(8);
        Runnable fill = () -> rows.getChildren()
                .setAll(checklist.findings().getValue().map(this::rows).orElseGet(() -> List.of(waiting())));
        checklist.findings().subscribe((before, after) -> fill.run());
        checklist.fixing().subscribe(unused -> fill.run());
        getChildren().addAll(problem, rows, accept);
    }

    private List<Node> rows(List<Finding> findings) {
        List<Node> rows = new ArrayList<>();
        Finding.worstFirst(findings).stream()
                .filter(finding -> !finding.is(Verdict.PASS))
                .forEach(finding -> rows.add(withFix(finding)));
        checklist
                .checkAgain()
                .filter(unused -> Finding.worst(findings) == Verdict.BLOCKER)
                .ifPresent(again ->
                        rows.add(Nodes.row(Nodes.spacer(), Controls.button(again, "flat", "small", "accent"))));
        List<Node> passed = findings.stream()
                .filter(finding -> finding.is(Verdict.PASS))
                .map(ChecklistView::row)
                .toList();
        if (!passed.isEmpty()) {
            rows.add(fold(passed.size()));
            rows.add(Nodes.shownWhen(unfolded, Nodes.named("passed-checks", new VBox(6, passed.toArray(Node[]::new)))));
        }
        return rows;
    }

    private Node fold(int count) {
        Button button = Controls.button(
                Command.always(
                        "checks-passed", Messages.get("common.passed", count), () -> unfolded.set(!unfolded.get())),
                "flat",
                "checks-passed");
        Node tick = Icons.of(Feather.CHECK_CIRCLE, "toned");
        FontIcon chevron = Icons.of(Feather.CHEVRON_RIGHT);
        chevron.iconCodeProperty().bind(unfolded.map(open -> open ? Feather.CHEVRON_DOWN : Feather.CHEVRON_RIGHT));
        button.setGraphic(new HBox(2, tick, chevron));
        return button;
    }

    private Node withFix(Finding finding) {
        VBox words = words(finding);
        HBox row = row(finding, words);
        checklist.offerFor(finding).ifPresent(offer -> {
            Command fix = offer.command();
            BooleanProperty asking = new SimpleBooleanProperty();
            boolean asks = !offer.consequence().isEmpty();
            Button button = Controls.button(
                    asks ? Command.always(fix.id(), fix.label() + "…", () -> asking.set(true)) : fix,
                    "small",
                    "accent",
                    "button-outlined");
            button.visibleProperty().bind(asking.not());
            row.getChildren().add(button);
            if (asks) {
                Node question = Nodes.shownWhen(asking, question(offer, () -> asking.set(false)));
                words.getChildren().add(question);
                asking.subscribe((before, open) -> (open ? question.lookup("#decline-fix") : button).requestFocus());
            }
        });
        return row;
    }

    private static Node question(Checklist.Offer offer, Runnable decline) {
        VBox box = Nodes.styled(
                new VBox(
                        Nodes.paragraph(offer.consequence()),
                        Nodes.row(
                                Controls.button(
                                        Command.always(
                                                "confirm-fix", offer.command().label(), offer.command()::run),
                                        "small",
                                        "danger"),
                                Controls.button(
                                        Command.always("decline-fix", Messages.get("common.cancel"), decline),
                                        "small"))),
                "well");
        VBox.setMargin(box, new Insets(4, 0, 0, 0));
        return box;
    }

    private static VBox words(Finding finding) {
        VBox words = new VBox(1, Nodes.paragraph(finding.text().toString()));
        if (!finding.advice().isEmpty()) {
            words.getChildren().add(Nodes.paragraph(finding.advice().toString(), "muted", "small-text"));
        }
        return words;
    }

    public static Node row(Finding finding) {
        return row(finding, words(finding));
    }

    private static HBox row(Finding finding, VBox words) {
        Label verdict = Nodes.label(Messages.of("common.verdict", finding.verdict()), "toned", "verdict");
        Node icon = Icons.of(icon(finding.verdict()), "toned");
        verdict.setGraphic(icon);
        Nodes.setTone(icon, tone(finding.verdict()));
        Nodes.setTone(verdict, tone(finding.verdict()));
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

    private Node waiting() {
        ProgressIndicator spinner = new ProgressIndicator();
        spinner.setPrefSize(SPINNER_SIZE, SPINNER_SIZE);
        Label text = Nodes.paragraph(Messages.get("common.checking"), "muted");
        HBox row = Nodes.row(Nodes.unshrinkable(spinner), text);
        checklist.fixing().getValue().ifPresent(fixing -> {
            text.textProperty().bind(Nodes.whileOpen(text, fixing.text()));
            row.getChildren().add(ProgressLine.buttons(fixing.commands(), "small"));
        });
        return row;
    }
}
