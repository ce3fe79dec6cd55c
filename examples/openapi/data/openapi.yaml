openapi: 3.1.0
info:
  title: Veneer store API
  version: 1.4.0
  description: An imaginary shop's API, for finding sheets of veneer and ordering them.
paths:
  /veneers:
    get:
      operationId: list-veneers
      summary: List veneers
      description: Gives the veneers that are in stock, **palest first**.
      tags: [veneers]
      parameters:
        - {name: tone, in: query, description: "Only `pale`, `warm` or `dark` woods.", schema: {type: string}}
        - {name: thickness_below, in: query, description: Only sheets thinner than so many millimetres., schema: {type: number}}
      responses:
        "200":
          description: The veneers.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Veneer"}}
    post:
      operationId: add-veneer
      summary: Add a veneer
      description: Adds a kind of wood to the catalogue.
      tags: [veneers]
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Veneer"}
      responses:
        "201": {description: It was added.}
        "409":
          description: A veneer has this name already.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Problem"}
  /veneers/{name}:
    parameters:
      - {name: name, in: path, required: true, description: The name of the wood., schema: {type: string}}
    get:
      operationId: get-veneer
      summary: Get a veneer
      description: Gives one veneer, even if it is sold out.
      tags: [veneers]
      responses:
        "200":
          description: The veneer.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Veneer"}
        "404": {description: There is none of this name.}
    delete:
      operationId: remove-veneer
      summary: Remove a veneer
      description: Takes a veneer out of the catalogue. Orders for it stay.
      tags: [veneers]
      responses:
        "204": {description: It was removed.}
  /orders:
    post:
      operationId: place-order
      summary: Place an order
      description: |
        Reserves sheets for a week. The sheets of one order

        - come from one log, and
        - are packed in the order in which they were cut.
      tags: [orders]
      parameters:
        - {name: Idempotency-Key, in: header, description: Makes it safe to send a request twice., schema: {type: string}}
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Order"}
      responses:
        "201":
          description: The order, with its number.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Order"}
        "422":
          description: Too few sheets are left.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Problem"}
  /orders/{number}:
    parameters:
      - {name: number, in: path, required: true, description: The number of the order., schema: {type: integer}}
    get:
      operationId: get-order
      summary: Get an order
      description: Says whether an order has been sent.
      tags: [orders]
      responses:
        "200":
          description: The order.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Order"}
    delete:
      operationId: cancel-order
      summary: Cancel an order
      description: Puts the sheets back in stock.
      tags: [orders]
      responses:
        "204": {description: It was cancelled.}
        "409": {description: It has been sent already.}
components:
  schemas:
    Veneer:
      type: object
      required: [name, tone]
      properties:
        name: {type: string, description: The name of the wood.}
        tone: {type: string, enum: [pale, warm, dark], description: How dark it is after oiling.}
        thickness: {type: number, description: In millimetres.}
        sheets: {type: integer, description: How many are in stock.}
    Order:
      type: object
      required: [veneer, sheets]
      properties:
        number: {type: integer, readOnly: true, description: Given by the shop.}
        veneer: {type: string, description: The `name` of a veneer.}
        sheets: {type: integer, description: How many to send.}
        state: {type: string, enum: [reserved, sent], readOnly: true, description: Where the sheets are.}
    Problem:
      type: object
      properties:
        detail: {type: string, description: What went wrong.}
