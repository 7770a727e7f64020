package org.virtloom.ui.machine.guest;

import java.util.List;
import java.util.function.Function;
import javafx.animation.Animation;
import javafx.animation.KeyFrame;
import javafx.animation.Timeline;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.OverrunStyle;
import javafx.scene.control.ProgressBar;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.guest.AgentAction;
import org.virtloom.model.guest.GuestReport;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.FormGrid;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.NoticesView;
import org.virtloom.ui.kit.widgets.Themes;

/** The Overview's card about the guest. */
public final class GuestCard extends VBox {
    private static final javafx.util.Duration ASK_EVERY = javafx.util.Duration.seconds(20);
    private static final double NEARLY_FULL = 0.9;

    /**
     * The agent is queried while {@code inView}. That covers the whole page, since its heading also shows the system.
     */
    public GuestCard(GuestViewModel model, ObservableValue<Boolean> inView) {
        setId("guest");
        getStyleClass().add("panel");
        getStylesheets().add(Themes.stylesheet("guest"));
        Label absence = Nodes.shownWhen(model.absence().map(text -> !text.isEmpty()), Nodes.paragraph("", "muted"));
        absence.textProperty().bind(model.absence());
        getChildren()
                .addAll(
                        Nodes.styled(
                                Nodes.row(
                                        Nodes.label(Messages.get("guest.title"), "panel-title"),
                                        Nodes.spacer(),
                                        Nodes.shownWhen(
                                                model.hasAgent(),
                                                Controls.iconButton(model.refresh(), Feather.REFRESH_CW))),
                                "guest-heading"),
                        // Above the facts, so that an answer never moves a button from under the pointer.
                        Nodes.shownWhen(model.hasAgent(), buttons(model)),
                        absence,
                        list(model.warning().map(warning -> warning.stream().toList()), GuestCard::banner),
                        facts(model),
                        Nodes.styled(list(model.fileSystems(), GuestCard::fileSystem), "guest-file-systems"));
        askWhileInView(model, inView);
    }

    private void askWhileInView(GuestViewModel model, ObservableValue<Boolean> page) {
        Command refresh = model.refresh();
        Timeline timer = new Timeline(new KeyFrame(ASK_EVERY, event -> refresh.run()));
        timer.setCycleCount(Animation.INDEFINITE);
        page.subscribe(inView -> {
            model.setInView(inView);
            if (inView) {
                timer.playFromStart();
            } else {
                timer.stop();
            }
        });
    }

    private static Node buttons(GuestViewModel model) {
        return Nodes.styled(
                new FlowPane(
                        Controls.explained(model.command(AgentAction.SYNC_CLOCK), Feather.CLOCK, "small"),
                        Controls.explained(model.command(AgentAction.TRIM), Feather.SCISSORS, "small"),
                        Controls.explained(model.command(AgentAction.FREEZE), Feather.LOCK, "small"),
                        Controls.explained(model.command(AgentAction.THAW), Feather.UNLOCK, "small"),
                        Controls.explained(model.setPassword(), Feather.KEY, "small"),
                        Controls.explained(model.sshKeys(), Feather.LOG_IN, "small")),
                "guest-actions");
    }

    private static Node facts(GuestViewModel model) {
        return list(
                model.facts().map(facts -> facts.isEmpty() ? List.of() : List.of(facts)),
                (List<GuestText.Fact> facts) -> {
                    FormGrid grid = new FormGrid();
                    facts.forEach(fact -> grid.addField(
                            fact.caption(),
                            fact.told() ? copyable(fact.value()) : Nodes.paragraph(fact.value(), "muted")));
                    return grid;
                });
    }

    private static Label copyable(String text) {
        Label label = Nodes.paragraph(text);
        label.setContextMenu(new ContextMenu(
                Controls.menuItem(Command.always("copy", Messages.get("common.copy"), () -> Controls.copy(text)))));
        return label;
    }

    private static Node banner(GuestViewModel.Warning warning) {
        return NoticesView.banner(
                warning.tone(), Nodes.paragraph(warning.text()), Controls.detailsButton(warning.detail()));
    }

    private static Node fileSystem(GuestReport.FileSystem system) {
        Label mountPoint = Nodes.label(system.mountPoint());
        mountPoint.setTextOverrun(OverrunStyle.CENTER_ELLIPSIS);
        VBox box = new VBox(
                3,
                Nodes.row(
                        mountPoint,
                        Nodes.spacer(),
                        Nodes.unshrinkable(Nodes.label(GuestText.usage(system), "muted", "small-text"))));
        if (!Double.isNaN(system.usedShare())) {
            ProgressBar bar = Nodes.styled(new ProgressBar(system.usedShare()), "guest-usage");
            bar.setMaxWidth(Double.MAX_VALUE);
            bar.setAccessibleText(system.mountPoint());
            Nodes.setTone(bar, system.usedShare() >= NEARLY_FULL ? Tone.WARNING : Tone.ACCENT);
            box.getChildren().add(bar);
        }
        return box;
    }

    /** A column that takes no room while it is empty. */
    private static <T> VBox list(ObservableValue<List<T>> items, Function<T, Node> view) {
        VBox box = new VBox();
        items.subscribe(current -> {
            box.getChildren().setAll(current.stream().map(view).toList());
            Nodes.setShown(box, !current.isEmpty());
        });
        return box;
    }
}
