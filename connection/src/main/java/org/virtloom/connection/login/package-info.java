/** The questions that a login asks, and the answers that have worked. */
package org.virtloom.connection.login;
