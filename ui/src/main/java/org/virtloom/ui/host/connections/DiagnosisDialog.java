package org.virtloom.ui.host.connections;

import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;

/** Shows each step of connecting as it passes or fails. */
public final class DiagnosisDialog {
    private static final int TITLE_WIDTH = 110;

    private DiagnosisDialog() {}

    public static void show(Dialogs dialogs, DiagnosisViewModel model) {
        VBox lines = Nodes.named("diagnosis", new VBox(10));
        Runnable refresh = () -> lines.getChildren()
                .setAll(model.lines.stream().map(DiagnosisDialog::row).toList());
        model.lines.subscribe(refresh);
        refresh.run();
        Node busy = Nodes.shownWhen(model.running, Nodes.label(Messages.get("common.checking"), "muted"));
        VBox content = Nodes.styled(
                new VBox(
                        Nodes.growing(Nodes.scrolling(new VBox(10, lines, busy))),
                        Nodes.row(
                                Controls.button(model.again(), "small"),
                                Controls.copyButton("copy-diagnosis", Messages.get("diagnosis.copy"), model::report))),
                "stack");
        content.setPrefSize(660, 330);
        dialogs.inform(model.title(), content).onClosed(model::dispose);
    }

    private static Node row(DiagnosisViewModel.Line line) {
        Tone tone = line.passed() ? Tone.GOOD : Tone.BAD;
        Label title = Nodes.label(line.title());
        title.setGraphic(Icons.of(Icons.forTone(tone), "toned"));
        Nodes.setTone(title.getGraphic(), tone);
        title.setMinWidth(TITLE_WIDTH);
        title.setAccessibleText(line.title() + " "
                + (line.passed() ? Messages.get("diagnosis.passed") : Messages.get("diagnosis.failed")));
        return new HBox(8, title, Nodes.growing(Nodes.paragraph(line.text())), Controls.detailsButton(line.detail()));
    }
}
