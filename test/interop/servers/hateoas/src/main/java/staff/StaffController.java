package staff;

import static org.springframework.hateoas.server.mvc.WebMvcLinkBuilder.afford;
import static org.springframework.hateoas.server.mvc.WebMvcLinkBuilder.linkTo;
import static org.springframework.hateoas.server.mvc.WebMvcLinkBuilder.methodOn;

import java.time.LocalDate;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.hateoas.EntityModel;
import org.springframework.hateoas.IanaLinkRelations;
import org.springframework.hateoas.Link;
import org.springframework.hateoas.PagedModel;
import org.springframework.hateoas.RepresentationModel;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

@RestController
public class StaffController {
  private static final int PAGE_SIZE = 5;
  private static final long MANAGER = 1;

  private final Map<Long, Employee> employees = new ConcurrentSkipListMap<>();
  private final AtomicLong lastId = new AtomicLong();

  public StaffController() {
    for (int number = 1; number <= 12; number++) {
      var role = number == MANAGER ? "manager" : "clerk";
      var employee = new Employee("Employee " + number, role, 100 + number, LocalDate.of(2020, number, 1));
      employees.put(lastId.incrementAndGet(), employee);
    }
  }

  @GetMapping("/")
  public RepresentationModel<?> root() {
    return new RepresentationModel<>()
        .add(linkTo(self().root()).withSelfRel())
        .add(pageLink(0).withRel("employees"));
  }

  @GetMapping("/employees")
  public PagedModel<EntityModel<Employee>> list(@RequestParam(defaultValue = "0") int page) {
    var members = employees.keySet().stream().skip((long) page * PAGE_SIZE).limit(PAGE_SIZE).map(this::read).toList();
    var metadata = new PagedModel.PageMetadata(PAGE_SIZE, page, employees.size());
    var model = PagedModel.of(members, metadata, pageLink(page).andAffordance(afford(self().create(null))));
    if (page > 0) model.add(pageLink(page - 1).withRel(IanaLinkRelations.PREV));
    if (page + 1 < metadata.getTotalPages()) model.add(pageLink(page + 1).withRel(IanaLinkRelations.NEXT));
    return model;
  }

  @PostMapping("/employees")
  public ResponseEntity<EntityModel<Employee>> create(@RequestBody EntityModel<Details> body) {
    var employee = new Employee(checked(body), LocalDate.now());
    var id = lastId.incrementAndGet();
    employees.put(id, employee);
    var model = read(id);
    return ResponseEntity.created(model.getRequiredLink(IanaLinkRelations.SELF).toUri()).body(model);
  }

  @GetMapping("/employees/{id}")
  public EntityModel<Employee> read(@PathVariable long id) {
    var employee = employees.get(id);
    if (employee == null) throw new ResponseStatusException(HttpStatus.NOT_FOUND);
    return EntityModel.of(
        employee,
        linkTo(self().read(id)).withSelfRel()
            .andAffordance(afford(self().replace(id, null)))
            .andAffordance(afford(self().delete(id))),
        linkTo(self().read(MANAGER)).withRel("manager"));
  }

  @PutMapping("/employees/{id}")
  public EntityModel<Employee> replace(@PathVariable long id, @RequestBody EntityModel<Details> body) {
    employees.computeIfPresent(id, (key, old) -> new Employee(checked(body), old.getHired()));
    return read(id);
  }

  @DeleteMapping("/employees/{id}")
  public ResponseEntity<Void> delete(@PathVariable long id) {
    employees.remove(id);
    return ResponseEntity.noContent().build();
  }

  /** A body is taken as an EntityModel, because only that type can be read from a Collection+JSON template. */
  private static Details checked(EntityModel<Details> body) {
    var details = body.getContent();
    if (details.getDesk() != null && details.getDesk() < 0) {
      throw new ResponseStatusException(HttpStatus.BAD_REQUEST, "desk must not be negative");
    }
    return details;
  }

  private static Link pageLink(int page) {
    return linkTo(self().list(page)).withSelfRel();
  }

  private static StaffController self() {
    return methodOn(StaffController.class);
  }
}
