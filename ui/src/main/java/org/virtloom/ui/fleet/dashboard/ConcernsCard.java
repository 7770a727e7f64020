package org.virtloom.ui.fleet.dashboard;

import java.util.List;
import java.util.function.Consumer;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.Cards;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;

/** The problems that need attention. Dismissed ones are collapsed. */
final class ConcernsCard {
    private static final int MOST_SHOWN = 50;

    private final DashboardViewModel model;
    private final Consumer<Concern> show;

    ConcernsCard(DashboardViewModel model, Consumer<Concern> show) {
        this.model = model;
        this.show = show;
    }

    VBox build() {
        VBox standing = Nodes.named("concerns", new VBox(2));
        VBox dismissed = Nodes.named("dismissed-concerns", new VBox(2));
        Button all = Controls.button(
                Command.always(
                        "dismiss-all",
                        Messages.get("fleet.concern.dismissAll"),
                        () -> model.setDismissed(model.concerns.getValue(), true)),
                "flat",
                "small");
        BooleanProperty unfolded = new SimpleBooleanProperty();
        CheckBox unfold = Controls.checkBox("show-dismissed", "", unfolded);
        model.concerns.subscribe(concerns -> {
            fill(standing, concerns, false);
            Nodes.setShown(all, concerns.size() > 1);
            if (concerns.isEmpty()) {
                standing.getChildren().add(Nodes.label(Messages.get("fleet.concern.none"), "muted"));
            }
        });
        model.dismissed.subscribe(concerns -> {
            fill(dismissed, concerns, true);
            Nodes.setShown(unfold, !concerns.isEmpty());
            unfold.setText(Messages.get("fleet.concern.dismissed", concerns.size()));
        });
        return Cards.card(
                Nodes.row(Nodes.label(Messages.get("fleet.concern.title"), "panel-title"), Nodes.spacer(), unfold, all),
                standing,
                Nodes.shownWhen(unfolded, dismissed));
    }

    private void fill(VBox list, List<Concern> concerns, boolean dismissed) {
        list.getChildren()
                .setAll(concerns.stream()
                        .limit(MOST_SHOWN)
                        .map(concern -> row(concern, dismissed))
                        .toList());
        if (concerns.size() > MOST_SHOWN) {
            list.getChildren().add(Nodes.label(Messages.get("jobs.quit.more", concerns.size() - MOST_SHOWN), "muted"));
        }
    }

    private Node row(Concern concern, boolean dismissed) {
        Node icon = Icons.of(dismissed ? Feather.BELL_OFF : Icons.forTone(concern.tone()), "toned");
        Nodes.setTone(icon, dismissed ? Tone.NEUTRAL : concern.tone());
        Button open = button(
                Command.always("show-concern", Messages.get("migration.show"), () -> show.accept(concern)), concern);
        Button toggle = button(
                Command.always(
                        dismissed ? "restore-concern" : "dismiss-concern",
                        dismissed ? Messages.get("fleet.concern.restore") : Messages.get("fleet.concern.dismiss"),
                        () -> model.setDismissed(List.of(concern), !dismissed)),
                concern);
        return Nodes.row(
                icon,
                Nodes.growing(dismissed ? Nodes.paragraph(concern.text(), "muted") : Nodes.paragraph(concern.text())),
                Nodes.styled(open, "accent"),
                toggle);
    }

    private static Button button(Command command, Concern concern) {
        Button button = Nodes.unshrinkable(Controls.button(command, "flat", "small"));
        button.setAccessibleText(Messages.get("activity.withOutcome", command.label(), concern.text()));
        return button;
    }
}
