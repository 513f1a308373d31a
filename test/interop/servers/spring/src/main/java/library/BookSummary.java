package library;

import org.springframework.data.rest.core.config.Projection;

/** With a projection, Spring Data REST publishes a book's links as templates. */
@Projection(name = "summary", types = Book.class)
public interface BookSummary {
  String getTitle();
}
