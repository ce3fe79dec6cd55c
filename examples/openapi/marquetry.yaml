title: Veneer store API
generate:
  # Each method of each path. A path may have other keys too, such as `parameters`.
  - data: openapi.paths.*
    where: key in ["get", "put", "post", "delete", "patch"]
    page: reference/_operation.md
