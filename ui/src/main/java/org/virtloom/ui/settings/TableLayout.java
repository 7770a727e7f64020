package org.virtloom.ui.settings;

import java.util.List;

/**
 * How the user has arranged the table. Names that this version does not know are kept, and passed over.
 *
 * @param columns in their order; empty until the user has chosen
 * @param details whether the selected machine's tabs show below it
 */
public record TableLayout(List<String> columns, String sort, boolean descending, String group, boolean details) {
    public static final TableLayout DEFAULT = new TableLayout(List.of(), "name", false, "none", true);
}
