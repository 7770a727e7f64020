package org.virtloom.model.text;

/**
 * Why something failed, for the user.
 *
 * @param detail the original message, or empty when the cause says it all
 */
public record Failure(Text cause, String detail) {}
