package library;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Version;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;

@Entity
public class Book {
  @Id @GeneratedValue private Long id;
  // Spring Data REST makes the ETag from this.
  @Version private Long version;
  @NotNull private String title;
  @Min(1) private Integer pages;
  @ManyToOne private Author author;

  public String getTitle() { return title; }
  public void setTitle(String title) { this.title = title; }
  public Integer getPages() { return pages; }
  public void setPages(Integer pages) { this.pages = pages; }
  public Author getAuthor() { return author; }
  public void setAuthor(Author author) { this.author = author; }
}
