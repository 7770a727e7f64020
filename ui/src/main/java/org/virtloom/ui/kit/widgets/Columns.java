package org.virtloom.ui.kit.widgets;

import javafx.scene.control.TableColumnBase;
import javafx.scene.text.Font;
import javafx.scene.text.FontWeight;
import javafx.scene.text.Text;

/** The widths of a table's columns. */
public final class Columns {
    // These match the stylesheet's values for a column header.
    private static final double FONT_SIZE = 12;
    private static final double PADDING = 22;

    private Columns() {}

    /** In any language, the column stays wide enough for its heading. */
    public static void size(TableColumnBase<?, ?> column, double preferred, double least) {
        column.setMinWidth(widthFor(column.getText(), least));
        // At exactly its default of 80, JavaFX would make and measure 30 cells to find a width.
        column.setPrefWidth(Math.nextUp(Math.max(preferred, column.getMinWidth())));
    }

    /** The width, or more where the heading needs it. */
    public static double widthFor(String heading, double width) {
        Text text = new Text(heading);
        text.setFont(Font.font(null, FontWeight.BOLD, FONT_SIZE));
        return Math.max(width, Math.ceil(text.getLayoutBounds().getWidth()) + PADDING);
    }
}
