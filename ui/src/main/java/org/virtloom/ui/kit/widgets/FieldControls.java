package org.virtloom.ui.kit.widgets;

import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javafx.application.Platform;
import javafx.beans.binding.Bindings;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.CustomMenuItem;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.control.MenuButton;
import javafx.scene.control.OverrunStyle;
import javafx.scene.control.PasswordField;
import javafx.scene.control.TextArea;
import javafx.scene.control.TextField;
import javafx.scene.control.TextInputControl;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.Region;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;

/** The control for each kind of {@link Field}. Its id is {@code field-} and the field's. */
public final class FieldControls {
    private static final int XML_HEIGHT = 340;
    private static final int CHOICE_HEIGHT = 30;
    private static final int MENU_PADDING = 34;
    private static final int MOST_CHOICES_SHOWN = 8;

    private FieldControls() {}

    public static Region of(Field field) {
        Region control = switch (field.kind()) {
            case TEXT -> text(new TextField(), field);
            case PASSWORD -> text(new PasswordField(), field);
            case LINES -> lines(field);
            case XML -> xml(field);
            case FLAG -> flag(field);
            case CHOICE -> choice(field);
            case SEVERAL -> several(field);
            case SUGGESTION -> suggestion(field);
        };
        control.setMaxWidth(Double.MAX_VALUE);
        control.setAccessibleText(field.label());
        control.setDisable(!field.lockReason().isEmpty());
        control.setId("field-" + field.id());
        return field.helper()
                .<Region>map(command -> Nodes.row(Nodes.growing(control), Controls.button(command)))
                .orElse(control);
    }

    private static Region text(TextInputControl input, Field field) {
        input.setPromptText(field.hintText());
        input.textProperty().bindBidirectional(field.value());
        return input;
    }

    private static Region xml(Field field) {
        CodeView xml = CodeView.forXml();
        xml.setPrefHeight(XML_HEIGHT);
        xml.setEditable(true);
        field.value().subscribe(xml::setText);
        xml.text().subscribe((before, text) -> field.value().set(text));
        return xml;
    }

    private static Region lines(Field field) {
        TextArea area = new TextArea();
        area.setWrapText(true);
        area.setPrefRowCount(3);
        area.setPrefColumnCount(20);
        // Tab must move to the next field, but a text area does that only for Ctrl+Tab.
        area.addEventFilter(KeyEvent.KEY_PRESSED, key -> {
            if (key.getCode() == KeyCode.TAB && !key.isControlDown()) {
                key.consume();
                area.fireEvent(
                        new KeyEvent(KeyEvent.KEY_PRESSED, "", "", KeyCode.TAB, key.isShiftDown(), true, false, false));
            }
        });
        return text(area, field);
    }

    private static Region flag(Field field) {
        CheckBox box = new CheckBox(field.label());
        field.value().subscribe(value -> box.setSelected(!value.isEmpty()));
        // The end of a path says more than its beginning.
        box.setTextOverrun(OverrunStyle.CENTER_ELLIPSIS);
        box.setMnemonicParsing(false);
        box.setOnAction(event -> field.value().set(box.isSelected() ? Field.ON : ""));
        return box;
    }

    private static Region choice(Field field) {
        ComboBox<Field.Choice> box = new ComboBox<>(field.choices());
        box.setPromptText(field.hintText());
        box.setConverter(Nodes.converter(Field.Choice::label));
        box.setPrefWidth(200);
        Runnable show = () -> box.setValue(field.choices().stream()
                .filter(choice -> choice.value().equals(field.text()))
                .findFirst()
                .orElse(null));
        field.value().subscribe(value -> show.run());
        field.choices().subscribe(() -> Platform.runLater(show));
        box.valueProperty().subscribe((before, choice) -> {
            if (choice != null) {
                field.value().set(choice.value());
            }
        });
        return box;
    }

    private static Region several(Field field) {
        MenuButton button = new MenuButton();
        button.setMnemonicParsing(false);
        button.setPrefWidth(200);
        ListView<Field.Choice> list = Nodes.named("choices-" + field.id(), new ListView<>(field.choices()));
        list.setAccessibleText(field.label());
        list.getStyleClass().add("edge-to-edge");
        list.setFixedCellSize(CHOICE_HEIGHT);
        list.prefWidthProperty().bind(button.widthProperty().subtract(MENU_PADDING));
        list.prefHeightProperty()
                .bind(Bindings.min(Bindings.size(field.choices()), MOST_CHOICES_SHOWN)
                        .multiply(CHOICE_HEIGHT)
                        .add(4));
        Consumer<Field.Choice> toggle = toggled -> field.value()
                .set(field.choices().stream()
                        .filter(choice -> isChosen(field, choice) != choice.equals(toggled))
                        .map(Field.Choice::value)
                        .collect(Collectors.joining("\n")));
        list.setCellFactory(unused -> {
            ListCell<Field.Choice> cell = new ListCell<>();
            cell.graphicProperty()
                    .bind(cell.itemProperty()
                            .flatMap(choice -> field.value().map(value -> {
                                CheckBox box = new CheckBox(choice.label());
                                box.setMnemonicParsing(false);
                                box.setFocusTraversable(false);
                                box.setMaxWidth(Double.MAX_VALUE);
                                box.setSelected(isChosen(field, choice));
                                box.setOnAction(event -> toggle.accept(choice));
                                return box;
                            })));
            return cell;
        });
        list.addEventFilter(KeyEvent.KEY_PRESSED, key -> {
            if (key.getCode() == KeyCode.SPACE) {
                key.consume();
                list.getSelectionModel().getSelectedItems().forEach(toggle);
            } else if (Set.of(KeyCode.ESCAPE, KeyCode.ENTER, KeyCode.TAB).contains(key.getCode())) {
                // The popup list would consume these keys.
                key.consume();
                button.hide();
            }
        });
        button.getItems().add(new CustomMenuItem(list, false));
        button.setOnShown(event -> list.requestFocus());
        button.textProperty()
                .bind(Bindings.createStringBinding(
                        () -> field.choices().stream()
                                .filter(choice -> isChosen(field, choice))
                                .map(Field.Choice::label)
                                .collect(Collectors.joining(", ")),
                        field.value(),
                        field.choices()));
        return button;
    }

    private static boolean isChosen(Field field, Field.Choice choice) {
        return field.text().lines().anyMatch(choice.value()::equals);
    }

    // Not an editable ComboBox, which clears its text when choices arrive late.
    private static Region suggestion(Field field) {
        MenuButton menu = Nodes.styled(new MenuButton(), "right-pill", "arrow-only");
        menu.setAccessibleText(field.label());
        menu.setMaxHeight(Double.MAX_VALUE);
        Runnable refill = () -> {
            menu.getItems()
                    .setAll(field.choices().stream()
                            .map(choice -> Controls.menuItem(Command.always(
                                    "suggestion",
                                    choice.label(),
                                    () -> field.value().set(choice.value()))))
                            .toList());
            menu.setDisable(field.choices().isEmpty());
        };
        field.choices().subscribe(refill);
        refill.run();
        return new Row(Nodes.growing(Nodes.styled(text(new TextField(), field), "left-pill")), menu);
    }
}
