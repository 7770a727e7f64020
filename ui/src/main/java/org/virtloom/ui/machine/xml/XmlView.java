package org.virtloom.ui.machine.xml;

import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import javafx.application.Platform;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.control.Tooltip;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.CodeView;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.NoticesView;
import org.virtloom.ui.kit.widgets.Sheet;

/** The XML tab. */
public final class XmlView extends StackPane {
    private final XmlViewModel model;
    private final CodeView code = Nodes.named("xml", CodeView.forXml());
    private final Label remark = Nodes.named("xml-remark", Nodes.label("", "muted"));
    private final VBox refusal = Nodes.named("xml-problem", new VBox());
    private Optional<XmlViewModel.Refusal> shownRefusal = Optional.empty();
    private boolean refreshing;

    public XmlView(XmlViewModel model) {
        this.model = model;
        model.page.subscribe(page -> code.setDiff(page == XmlViewModel.Page.DIFFERENCE));
        code.text().subscribe((before, text) -> {
            if (!refreshing) {
                model.typed(text);
            }
        });
        // The editor styles new lines immediately, which fails in a hidden window because that has no theme.
        ObservableValue<Boolean> inView = Nodes.windowInView(this);
        Runnable refreshIfInView = () -> {
            if (inView.getValue()) {
                refresh();
            }
        };
        model.changed().listen(refreshIfInView);
        inView.subscribe((before, after) -> Platform.runLater(refreshIfInView));
        remark.setPrefWidth(0);
        remark.setTooltip(new Tooltip());
        remark.getTooltip().textProperty().bind(remark.textProperty());
        HBox bar = Nodes.row(
                Controls.segments(
                        "xml-page",
                        List.of(XmlViewModel.Page.values()),
                        page -> Messages.of("xml.page", page),
                        model.page),
                Nodes.growing(remark));
        bar.getChildren().addAll(search());
        bar.getChildren()
                .addAll(
                        Controls.explained(model.revert(), Feather.ROTATE_CCW, "flat", "small"),
                        Controls.explained(model.apply(), Feather.CHECK, "small", "accent"));
        getChildren()
                .add(new BlankView(
                        model.blank(),
                        new VBox(Nodes.styled(bar, "tab-bar", "table-bar"), refusal, Nodes.growing(code))));
    }

    /** Shows what would change, and runs the action if the user agrees. */
    public static void confirmDiff(Dialogs dialogs, String diff, Runnable action) {
        CodeView view = Nodes.named("edit-diff", CodeView.forDiff());
        view.setText(diff);
        view.setPrefSize(720, 340);
        Sheet sheet = dialogs.create(Messages.get("xml.review"), view);
        sheet.addCancel(Messages.get("common.cancel"));
        sheet.addDefault(Command.always("submit", Messages.get("edit.apply"), () -> {
            sheet.close();
            action.run();
        }));
        sheet.show();
    }

    private List<Node> search() {
        TextField wanted = Nodes.named("xml-search", new TextField());
        Label count = Nodes.named("xml-matches", Nodes.unshrinkable(Nodes.label("", "muted")));
        wanted.setPromptText(Messages.get("xml.find"));
        wanted.setAccessibleText(Messages.get("xml.find"));
        wanted.setPrefColumnCount(11);
        IntConsumer find = step -> count.setText(
                wanted.getText().isEmpty() ? "" : Messages.get("xml.matches", code.find(wanted.getText(), step)));
        wanted.textProperty().subscribe((before, after) -> find.accept(0));
        wanted.setOnKeyPressed(event -> {
            if (event.getCode() == KeyCode.ENTER) {
                find.accept(event.isShiftDown() ? -1 : 1);
            }
        });
        addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if (event.isShortcutDown() && event.getCode() == KeyCode.F) {
                wanted.requestFocus();
            }
        });
        return List.of(count, wanted);
    }

    private void refresh() {
        refreshing = true;
        code.setText(model.text());
        refreshing = false;
        code.setEditable(model.isEditable());
        remark.setText(model.remark());
        if (!model.refusal().equals(shownRefusal)) {
            shownRefusal = model.refusal();
            // Run later, since this may be called in the middle of a text change.
            Platform.runLater(() ->
                    code.markLine(shownRefusal.map(XmlViewModel.Refusal::line).orElse(0)));
            refusal.getChildren()
                    .setAll(shownRefusal.map(XmlViewModel.Refusal::problem).map(NoticesView::banner).stream()
                            .toList());
        }
    }
}
