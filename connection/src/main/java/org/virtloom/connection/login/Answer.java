package org.virtloom.connection.login;

/** The user's answer to a login prompt. Either part may be empty. */
public record Answer(String account, String secret) {
    public static final Answer YES = new Answer("", "yes");

    /** A secret must not reach a log. */
    @Override
    public String toString() {
        return "Answer";
    }
}
