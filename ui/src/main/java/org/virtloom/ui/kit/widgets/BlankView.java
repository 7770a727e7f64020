package org.virtloom.ui.kit.widgets;

import java.util.List;
import java.util.Optional;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressIndicator;
import javafx.scene.image.ImageView;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.ui.kit.Blank;

/** Shows a view's content, or the {@link Blank} that replaces it. */
public final class BlankView extends StackPane {
    private static final int LOGO_SIZE = 88;
    private static final int TEXT_WIDTH = 520;

    public BlankView(ObservableValue<Optional<Blank>> blank, Node content) {
        VBox box = Nodes.styled(new VBox(), "blank");
        getChildren().add(box);
        blank.subscribe(current -> {
            // Add the content only when it is first shown, to save the cost of styling it.
            if (current.isEmpty() && content.getParent() == null) {
                getChildren().add(0, content);
            }
            content.setVisible(current.isEmpty());
            Nodes.setShown(box, current.isPresent());
            box.getChildren().setAll(current.map(BlankView::parts).orElse(List.of()));
        });
    }

    private static List<Node> parts(Blank blank) {
        Label text = Nodes.paragraph(blank.text(), "muted", "blank-text");
        text.setMaxWidth(TEXT_WIDTH);
        FlowPane buttons = Nodes.styled(new FlowPane(), "blank-buttons");
        buttons.setPrefWrapLength(TEXT_WIDTH);
        buttons.setMaxWidth(TEXT_WIDTH);
        blank.commands()
                .forEach(command -> buttons.getChildren()
                        .add(
                                buttons.getChildren().isEmpty()
                                        ? Controls.button(command, "accent")
                                        : Controls.button(command)));
        buttons.getChildren().add(Controls.detailsButton(blank.detail()));
        return List.of(
                picture(blank.kind()),
                Nodes.label(blank.title(), blank.kind() == Blank.Kind.WELCOME ? "title-2" : "title-4"),
                text,
                buttons);
    }

    private static Node picture(Blank.Kind kind) {
        return switch (kind) {
            case WELCOME -> {
                ImageView logo = new ImageView(Icons.logo());
                logo.setFitWidth(LOGO_SIZE);
                logo.setFitHeight(LOGO_SIZE);
                yield logo;
            }
            case LOADING -> new ProgressIndicator();
            case EMPTY -> Icons.of(Feather.MONITOR, "blank-icon");
            case OFFLINE -> Icons.of(Feather.SERVER, "blank-icon");
            case FAILED -> Icons.of(Feather.ALERT_OCTAGON, "blank-icon", "failed");
        };
    }
}
