package org.virtloom.ui.fleet.plans;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.plan.PlanHistory;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.LastBackups;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Cards;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.Nodes;

/** The list of backup plans, and the switch for the timer that runs them. */
public final class PlansView extends VBox {
    private static final int MOST_FAILURES_SHOWN = 3;

    private final PlansViewModel model;
    private final Dialogs dialogs;
    private final PlanCommands commands;
    private final VBox cards = Nodes.named("plans", Nodes.styled(new VBox(), "stack"));
    private final ObjectProperty<Optional<Blank>> blank = new SimpleObjectProperty<>(Optional.empty());
    private List<Object> shown = List.of();

    /** {@code pageSwitch} leads to the pages beside this one, if there are any. */
    public PlansView(PlansViewModel model, Dialogs dialogs, Node... pageSwitch) {
        this.model = model;
        this.dialogs = dialogs;
        commands = new PlanCommands(model, dialogs);
        ObservableValue<Number> changes = Nodes.whileOpen(this, model.changed().changes());
        VBox page = Nodes.styled(new VBox(timerCard(changes), cards), "stack", "cards");
        Region bar = Controls.actionBar(
                Command.always("read-plans", Messages.get("plans.refresh"), model::refresh),
                Stream.concat(
                                Stream.of(pageSwitch),
                                Stream.of(Controls.explained(commands.create(), Feather.PLUS, "flat", "small")))
                        .toArray(Node[]::new));
        BlankView body = new BlankView(blank, Nodes.scrolling(page));
        body.setMinHeight(0);
        getChildren().addAll(bar, Nodes.growing(body));
        changes.subscribe(unused -> render());

        model.refresh();
    }

    /** The same list in a dialog. */
    public static void show(PlansViewModel model, Dialogs dialogs) {
        PlansView view = new PlansView(model, dialogs);
        view.setPrefSize(860, 480);
        dialogs.inform(Messages.get("plans.title"), view);
    }

    private Node timerCard(ObservableValue<Number> changes) {
        CheckBox timer = Nodes.named("plan-timer", new CheckBox(Messages.get("plans.timer.switch")));
        timer.setDisable(model.isDemo());
        timer.setOnAction(event -> model.setTimer(timer.isSelected()));
        Label remark = Nodes.named("plan-timer-remark", Nodes.paragraph("", "toned", "small-text"));
        changes.subscribe(unused -> {
            timer.setSelected(model.isTimerOn());
            String usual = model.isTimerOn() ? Messages.get("plans.timer.on") : Messages.get("plans.timer.off");
            Tone tone = model.isTimerOn() || model.isDemo() ? Tone.NEUTRAL : Tone.WARNING;
            boolean failed = !model.timerProblem().isEmpty();
            remark.setText(
                    failed
                            ? model.timerProblem().toString()
                            : model.isDemo() ? Messages.get("plans.timer.demo") : usual);
            Nodes.setTone(remark, failed ? Tone.BAD : tone);
        });
        return new VBox(4, timer, remark);
    }

    // Rebuilding the cards takes the focus from their buttons, so it is done only when their content changes.
    private void render() {
        List<Object> state = List.of(
                model.isLoaded(),
                model.problem(),
                model.isTimerOn(),
                model.running(),
                model.plans().stream()
                        .map(plan -> List.of(plan, model.history(plan), standing(plan), where(plan)))
                        .toList());
        if (!state.equals(shown)) {
            shown = state;
            Optional<String> focused = Optional.ofNullable(getScene())
                    .map(Scene::getFocusOwner)
                    .map(Node::getUserData)
                    .map(Object::toString);
            blank.set(blank());
            cards.getChildren().setAll(model.plans().stream().map(this::card).toList());
            cards.lookupAll(".button").stream()
                    .filter(button -> focused.equals(Optional.of(String.valueOf(button.getUserData()))))
                    .forEach(Node::requestFocus);
        }
    }

    private Optional<Blank> blank() {
        if (!model.isLoaded()) {
            return Optional.of(Blank.of(Blank.Kind.LOADING, Messages.get("plans.loading"), ""));
        }
        return model.problem()
                .map(cause -> Blank.of(Blank.Kind.FAILED, Messages.get("plans.unusable"), cause.toString()))
                // The switch stays in view while the timer is on, so that it can be removed.
                .or(() -> model.plans().isEmpty() && !model.isTimerOn()
                        ? Optional.of(Blank.of(
                                Blank.Kind.EMPTY,
                                Messages.get("plans.empty.title"),
                                Messages.get("plans.empty.text"),
                                commands.create()))
                        : Optional.empty());
    }

    private Node card(Plan plan) {
        PlanHistory history = model.history(plan);
        FlowPane buttons = new FlowPane(6, 6);
        Stream.of(
                        commands.runNow(plan),
                        Command.always(
                                "preview-plan",
                                Messages.get("plans.preview"),
                                () -> PlanReport.showForecast(
                                        dialogs, plan, model.next(plan), commands.forecast(plan))),
                        Command.always(
                                "plan-runs",
                                Messages.get("plans.history"),
                                () -> PlanReport.showHistory(dialogs, plan, history)),
                        commands.edit(plan),
                        commands.pause(plan),
                        commands.delete(plan))
                .forEach(command -> {
                    Button button = Controls.button(command, "small");
                    button.setUserData(plan.id() + command.id());
                    button.setAccessibleText(Messages.get("plans.line", plan.name(), command.label()));
                    buttons.getChildren().add(button);
                });
        return Cards.card(
                Nodes.row(
                        Nodes.label(plan.name(), "panel-title"),
                        Nodes.spacer(),
                        Nodes.unshrinkable(Nodes.label(standing(plan), "muted"))),
                Nodes.paragraph(where(plan)),
                Nodes.paragraph(
                        Messages.of("plans.what", plan.kind(), plan.retention().words(), plan.folder()), "muted"),
                lastRun(history),
                buttons);
    }

    private String where(Plan plan) {
        String where = Messages.get(
                "plans.where",
                plan.machines().words(),
                plan.hosts().stream().map(model::hostName).collect(Collectors.joining(", ")),
                plan.schedule().words());
        return plan.moved().isEmpty()
                ? where
                : Messages.get(
                        "plans.whereAlso",
                        where,
                        Listing.of(plan.moved().stream().map(model::placeOf).toList()));
    }

    private String standing(Plan plan) {
        if (model.running().equals(Optional.of(plan.id()))) {
            return Messages.get("plans.next.running");
        }
        if (plan.paused()) {
            return Messages.get("plans.next.paused");
        }
        return model.isDue(plan)
                ? Messages.get("plans.next.due")
                : Messages.get("plans.next.at", LastBackups.minute(model.next(plan)));
    }

    private static Node lastRun(PlanHistory history) {
        return history.last()
                .<Node>map(run -> {
                    VBox lines = new VBox(
                            3,
                            Nodes.row(
                                    PlanReport.icon(PlanReport.toneOf(run)),
                                    Nodes.label(Messages.get(
                                            "plans.last.at", LastBackups.minute(run.started()), run.summary()))));
                    run.failures().stream()
                            .limit(MOST_FAILURES_SHOWN)
                            .forEach(failure -> lines.getChildren()
                                    .add(Nodes.paragraph(
                                            Messages.get("plans.line", failure.name(), failure.cause()),
                                            "small-text")));
                    return lines;
                })
                .orElseGet(() -> Nodes.label(Messages.get("plans.last.never"), "muted"));
    }
}
