package library;

import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.repository.query.Param;
import org.springframework.data.rest.core.annotation.RestResource;

public interface Books extends JpaRepository<Book, Long> {
  @RestResource(path = "byTitle", rel = "byTitle")
  Page<Book> findByTitleContainingIgnoreCase(@Param("title") String title, Pageable pageable);
}
