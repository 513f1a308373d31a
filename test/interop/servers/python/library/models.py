from django.db import models


class Author(models.Model):
    name = models.CharField(max_length=100)

    class Meta:
        ordering = ["id"]

    def __str__(self):
        return self.name


class Book(models.Model):
    title = models.CharField(max_length=100, unique=True)
    pages = models.PositiveIntegerField(null=True, blank=True)
    price = models.DecimalField(max_digits=8, decimal_places=2, null=True, blank=True)
    published = models.DateField(null=True, blank=True)
    binding = models.CharField(max_length=5, choices={"paper": "Paperback", "cloth": "Hardback"}, default="paper")
    author = models.ForeignKey(Author, models.CASCADE, related_name="books", null=True, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self):
        return self.title
