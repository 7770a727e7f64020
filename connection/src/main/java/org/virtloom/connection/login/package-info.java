/** Login prompts, and the answers that have worked. */
package org.virtloom.connection.login;
