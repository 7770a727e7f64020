package org.virtloom.ui.kit.widgets;

import java.util.List;
import java.util.Optional;
import java.util.function.IntSupplier;
import javafx.scene.Node;
import javafx.scene.control.ButtonBar;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;

/** A wizard in a sheet. All pages have the same size, and show the list of steps. */
public final class WizardDialog {
    private static final int WIDTH = 860;
    private static final int HEIGHT = 500;

    /**
     * One page.
     *
     * @param onward leads to the next page; its action runs then, and its obstacle is shown near its button
     * @param entered runs each time that the page is shown
     * @param skipped how many pages {@code onward} skips
     */
    public record Step(
            String title, Region content, Command onward, Runnable entered, Optional<Extra> extra, int skipped) {
        public Step(String title, Region content, Command onward, Runnable entered) {
            this(title, content, onward, entered, Optional.empty());
        }

        public Step(String title, Region content, Command onward, Runnable entered, Optional<Extra> extra) {
            this(title, content, onward, entered, extra, 0);
        }
    }

    /** A second button of a page. After its action, {@code pagesOn} says how many pages the wizard moves on. */
    public record Extra(Command command, IntSupplier pagesOn) {}

    private final List<Step> steps;
    private final boolean endsInProgress;
    private final VBox page = Nodes.styled(new VBox(), "stack");
    private final Label statusLine = Nodes.named("wizard-standing", Nodes.paragraph("", "muted", "small-text"));
    private final Sheet sheet;
    private int current;

    private WizardDialog(Dialogs dialogs, String title, List<Step> steps, boolean endsInProgress) {
        this.steps = steps;
        this.endsInProgress = endsInProgress;
        page.setPrefSize(WIDTH, HEIGHT);
        sheet = dialogs.create(title, page);
    }

    /**
     * With {@code endsInProgress}, the last page shows running work, and has no Back or Cancel. Without it, the wizard
     * stays open after the last page's action, and the caller closes it.
     */
    public static Sheet show(
            Dialogs dialogs, String title, List<Step> steps, boolean endsInProgress, String... stylesheets) {
        WizardDialog wizard = new WizardDialog(dialogs, title, steps, endsInProgress);
        wizard.sheet.getStylesheets().addAll(stylesheets);
        wizard.sheet.guard(() -> wizard.current > 0 && !wizard.isUnderWay());
        wizard.sheet.show();
        wizard.enter(0);
        return wizard.sheet;
    }

    private void enter(int index) {
        current = index;
        Step step = steps.get(index);
        statusLine.textProperty().bind(step.onward().obstacle());
        page.getChildren()
                .setAll(
                        way(),
                        Nodes.growing(step.content()),
                        Nodes.shownWhen(statusLine.textProperty().isNotEmpty(), statusLine));
        sheet.removeButtons();
        if (!isUnderWay()) {
            if (index > 0) {
                sheet.add(
                        Command.always("wizard-back", Messages.get("common.back"), () -> enter(index - 1)),
                        ButtonBar.ButtonData.LEFT);
            }
            sheet.addCancel(Messages.get("common.cancel"));
        }
        step.extra()
                .ifPresent(extra -> sheet.add(
                        new Command(
                                extra.command().id(),
                                extra.command().label(),
                                extra.command().obstacle(),
                                () -> {
                                    extra.command().run();
                                    int pages = extra.pagesOn().getAsInt();
                                    if (pages > 0) {
                                        enter(index + pages);
                                    }
                                }),
                        ButtonBar.ButtonData.OTHER));
        Command onward = step.onward();
        sheet.addDefault(new Command(onward.id(), onward.label(), onward.obstacle(), this::goOn))
                .setCancelButton(isUnderWay());
        step.entered().run();
        sheet.applyCss();
        step.content().requestFocus();
    }

    private void goOn() {
        steps.get(current).onward().run();
        if (isUnderWay()) {
            sheet.close();
        } else if (current < steps.size() - 1) {
            enter(current + 1 + steps.get(current).skipped());
        }
    }

    private boolean isUnderWay() {
        return endsInProgress && current == steps.size() - 1;
    }

    private Node way() {
        HBox way = Nodes.styled(Nodes.row(), "wizard-way");
        for (int index = 0; index < steps.size(); index++) {
            Label label = Nodes.label(steps.get(index).title(), index == current ? "wizard-here" : "muted");
            label.setGraphic(Nodes.label(Integer.toString(index + 1), "wizard-number"));
            way.getChildren().add(label);
        }
        return way;
    }
}
