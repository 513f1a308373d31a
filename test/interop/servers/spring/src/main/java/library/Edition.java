package library;

import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Version;
import jakarta.validation.constraints.NotNull;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** Has one of each kind of value that an edit could lose. */
@Entity
public class Edition {
  @Id @GeneratedValue private Long id;
  @Version private Long version;
  @NotNull @Column(unique = true) private String name;
  private LocalDate published;
  private Instant printedAt;
  @Column(precision = 10, scale = 2) private BigDecimal price;
  @Column(precision = 19, scale = 18) private BigDecimal royalty;
  private Long barcode;
  private Boolean inPrint;
  @Embedded private Publisher publisher;
  @ElementCollection private List<String> tags = new ArrayList<>();
  @ManyToOne private Book book;
  @ManyToMany private List<Author> editors = new ArrayList<>();

  public String getName() { return name; }
  public void setName(String name) { this.name = name; }
  public LocalDate getPublished() { return published; }
  public void setPublished(LocalDate published) { this.published = published; }
  public Instant getPrintedAt() { return printedAt; }
  public void setPrintedAt(Instant printedAt) { this.printedAt = printedAt; }
  public BigDecimal getPrice() { return price; }
  public void setPrice(BigDecimal price) { this.price = price; }
  public BigDecimal getRoyalty() { return royalty; }
  public void setRoyalty(BigDecimal royalty) { this.royalty = royalty; }
  public Long getBarcode() { return barcode; }
  public void setBarcode(Long barcode) { this.barcode = barcode; }
  public Boolean getInPrint() { return inPrint; }
  public void setInPrint(Boolean inPrint) { this.inPrint = inPrint; }
  public Publisher getPublisher() { return publisher; }
  public void setPublisher(Publisher publisher) { this.publisher = publisher; }
  public List<String> getTags() { return tags; }
  public void setTags(List<String> tags) { this.tags = tags; }
  public Book getBook() { return book; }
  public void setBook(Book book) { this.book = book; }
  public List<Author> getEditors() { return editors; }
  public void setEditors(List<Author> editors) { this.editors = editors; }
}
