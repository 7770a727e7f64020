package org.virtloom.ui.settings;

import java.util.List;

/**
 * How the user has arranged the table. Names that this version does not know are kept but ignored.
 *
 * @param columns in their order; empty until the user has chosen
 * @param details whether the selected machine's tabs show
 * @param below whether they show below the table, rather than beside it
 */
public record TableLayout(
        List<String> columns, String sort, boolean descending, String group, boolean details, boolean below) {
    public static final TableLayout DEFAULT = new TableLayout(List.of(), "name", false, "none", true, false);

    public TableLayout withColumns(List<String> chosen) {
        return new TableLayout(chosen, sort, descending, group, details, below);
    }

    public TableLayout withSort(String column, boolean down) {
        return new TableLayout(columns, column, down, group, details, below);
    }

    public TableLayout withGroup(String grouping) {
        return new TableLayout(columns, sort, descending, grouping, details, below);
    }

    public TableLayout withDetails(boolean shown, boolean belowTheTable) {
        return new TableLayout(columns, sort, descending, group, shown, belowTheTable);
    }
}
