package org.virtloom.ui.common;

/** How a view model asks the user. */
public interface Prompts {
    /** {@code button} names the action, such as "Force off". */
    record Question(String title, String consequence, String button) {}

    void confirm(Question question, Runnable ifConfirmed);

    /** Shows a form until it has been submitted with success, or is cancelled. */
    void fill(FormViewModel form);
}
