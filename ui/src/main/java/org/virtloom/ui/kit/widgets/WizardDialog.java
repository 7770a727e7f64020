package org.virtloom.ui.kit.widgets;

import java.util.ArrayList;
import java.util.List;
import javafx.application.Platform;
import javafx.event.ActionEvent;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ButtonBar;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Dialog;
import javafx.scene.control.Label;
import javafx.scene.control.ListView;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.stage.Modality;
import javafx.stage.Screen;
import javafx.stage.Stage;
import javafx.stage.Window;
import org.controlsfx.dialog.Wizard;
import org.controlsfx.dialog.WizardPane;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;

/** A wizard whose pages all have one size and show the way. It leaves its window usable. */
public final class WizardDialog {
    private static final int WIDTH = 800;
    private static final int HEIGHT = 600;
    private static final int ROOM_FOR_THE_FRAME = 60;

    /**
     * One page.
     *
     * @param onward leads on; its obstacle stands beside its button, and its action runs when the page is left forwards
     * @param entered runs each time that the page is shown
     */
    public record Step(String title, Region content, Command onward, Runnable entered) {}

    private final Wizard wizard;
    private final List<Step> steps;
    private final boolean endsInProgress;
    private final List<String> stylesheets;

    private WizardDialog(
            Window owner, String title, List<Step> steps, boolean endsInProgress, List<String> stylesheets) {
        this.steps = steps;
        this.endsInProgress = endsInProgress;
        this.stylesheets = stylesheets;
        wizard = new Wizard(owner, title);
    }

    /** With {@code endsInProgress}, the last page shows work that has begun: it has no way back, and nothing to cancel. Without it, the wizard stays open after the last page's action, for the caller to close. */
    public static Dialog<ButtonType> show(
            Dialogs dialogs, String title, List<Step> steps, boolean endsInProgress, String... stylesheets) {
        return new WizardDialog(dialogs.owner(), title, steps, endsInProgress, List.of(stylesheets)).open();
    }

    private Dialog<ButtonType> open() {
        Dialog<ButtonType> dialog = wizard.getDialog();
        wizard.setReadSettings(false);
        dialog.initModality(Modality.NONE);
        dialog.setResizable(true);
        wizard.setFlow(
                new Wizard.LinearFlow(steps.stream().<WizardPane>map(Page::new).toList()));
        Themes.style(dialog.getDialogPane().getScene());
        WindowSize.keep((Stage) dialog.getDialogPane().getScene().getWindow());
        UnappliedInput.watch(
                dialog,
                () -> dialog.getDialogPane() instanceof Page page
                        && !page.isUnderWay()
                        && !page.step.equals(steps.get(0)));
        dialog.show();
        return dialog;
    }

    private Node way(Step current) {
        HBox way = Nodes.styled(Nodes.row(), "wizard-way");
        for (int index = 0; index < steps.size(); index++) {
            Label label =
                    Nodes.label(steps.get(index).title(), steps.get(index).equals(current) ? "wizard-here" : "muted");
            label.setGraphic(Nodes.label(Integer.toString(index + 1), "wizard-number"));
            way.getChildren().add(label);
        }
        return way;
    }

    private final class Page extends WizardPane {
        private final Step step;
        private final List<Node> putAside = new ArrayList<>();

        Page(Step step) {
            this.step = step;
            // ControlsFX's own sheet brings a picture and colours that suit neither theme.
            getStylesheets().setAll(stylesheets);
            getStyleClass().remove("wizard-pane");
            getStyleClass().add("wide");
            UsualKeys.inDialog(this);
            Label statusLine = Nodes.named("wizard-standing", Nodes.paragraph("", "muted", "small-text"));
            statusLine.textProperty().bind(step.onward().obstacle());
            setContent(Nodes.styled(
                    new VBox(
                            way(step),
                            Nodes.growing(step.content()),
                            Nodes.shownWhen(step.onward().obstacle().map(text -> !text.isEmpty()), statusLine)),
                    "stack"));
            // Once the event reaches the last button, ControlsFX takes the wizard for finished.
            addEventFilter(ActionEvent.ACTION, event -> {
                if (!endsInProgress
                        && step.equals(steps.get(steps.size() - 1))
                        && event.getTarget().equals(lookup("#" + step.onward().id()))) {
                    event.consume();
                    step.onward().run();
                }
            });
            // A list would keep Enter to itself, and the page of progress has no Cancel for Escape to press.
            addEventFilter(KeyEvent.KEY_PRESSED, event -> {
                boolean leadsOn = (event.getCode() == KeyCode.ENTER && event.getTarget() instanceof ListView<?>)
                        || (event.getCode() == KeyCode.ESCAPE && isUnderWay());
                if (leadsOn && lookup("#" + step.onward().id()) instanceof Button onward) {
                    event.consume();
                    onward.fire();
                }
            });
        }

        @Override
        protected double computePrefWidth(double height) {
            return WIDTH;
        }

        @Override
        protected double computePrefHeight(double width) {
            return Math.min(HEIGHT, Screen.getPrimary().getVisualBounds().getHeight() - ROOM_FOR_THE_FRAME);
        }

        // JavaFX restyles the children of a page that comes back before the page itself, and misses the theme's
        // colours.
        @Override
        public void onExitingPage(Wizard unused) {
            putAside.addAll(getChildren());
            getChildren().clear();
        }

        @Override
        public void onEnteringPage(Wizard unused) {
            Platform.runLater(() -> {
                getChildren().addAll(putAside);
                putAside.clear();
            });
            // Left to itself the focus would land on Cancel, where Enter ends the wizard.
            Platform.runLater(step.content()::requestFocus);
            step.entered().run();
            wizard.invalidProperty().bind(step.onward().obstacle().map(text -> !text.isEmpty()));
        }

        @Override
        protected Node createButton(ButtonType type) {
            Button button = (Button) super.createButton(type);
            ButtonBar.setButtonUniformSize(button, false);
            boolean underWay = isUnderWay();
            switch (type.getButtonData()) {
                case BACK_PREVIOUS -> side(button, "wizard-back", Messages.get("common.back"), underWay);
                case CANCEL_CLOSE -> side(button, "cancel", Messages.get("common.cancel"), underWay);
                default -> {
                    button.setId(step.onward().id());
                    button.setText(step.onward().label());
                    button.setDefaultButton(true);

                    button.addEventFilter(
                            ActionEvent.ACTION, event -> step.onward().run());
                }
            }
            return button;
        }

        private boolean isUnderWay() {
            return endsInProgress && step.equals(steps.get(steps.size() - 1));
        }

        private static void side(Button button, String id, String label, boolean hidden) {
            button.setId(id);
            button.setText(label);
            Nodes.setShown(button, !hidden);
        }
    }
}
